#ifndef PAGESIM_TRACE_RECORDING_FUNCTION_NAME_H_
#define PAGESIM_TRACE_RECORDING_FUNCTION_NAME_H_

#include <string>

#include "absl/strings/string_view.h"

namespace pagesim {

// What a programmer calls the function that has this symbol. A name from C++
// keeps its scopes, and loses its types, which can fill a screen.
std::string FunctionName(absl::string_view symbol);

}  // namespace pagesim

#endif  // PAGESIM_TRACE_RECORDING_FUNCTION_NAME_H_
