// A policy in C or C++, which runs in our own process.

#ifndef PAGESIM_REPLACEMENT_PLUGIN_LIBRARY_H_
#define PAGESIM_REPLACEMENT_PLUGIN_LIBRARY_H_

#include <cstdint>
#include <string>

#include "replacement/plugin/program.h"

namespace pagesim {

// `bytes` are those of a shared library.
BuiltPolicy PolicyInLibrary(std::string bytes, uint64_t digest);

}  // namespace pagesim

#endif  // PAGESIM_REPLACEMENT_PLUGIN_LIBRARY_H_
