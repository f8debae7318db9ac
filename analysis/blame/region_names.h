#ifndef PAGESIM_ANALYSIS_BLAME_REGION_NAMES_H_
#define PAGESIM_ANALYSIS_BLAME_REGION_NAMES_H_

#include <cstdint>
#include <string>
#include <vector>

#include "trace/trace.h"

namespace pagesim {

// Fills `names`, and returns for each page the index of its own: that of its
// file, or of the region in which it was first used.
std::vector<uint32_t> NameRegions(const Trace& trace,
                                  std::vector<std::string>& names);

}  // namespace pagesim

#endif  // PAGESIM_ANALYSIS_BLAME_REGION_NAMES_H_
