#ifndef PAGESIM_ANALYSIS_PASSES_REPEATS_H_
#define PAGESIM_ANALYSIS_PASSES_REPEATS_H_

#include <span>

#include "base/ids.h"

namespace pagesim {

// Leaves out each read of the page that was used just before, which changes
// nothing at any size. The result is in `room`, which must be no shorter than
// `references`.
std::span<const Reference> WithoutRepeats(std::span<const Reference> references,
                                          std::span<Reference> room);

}  // namespace pagesim

#endif  // PAGESIM_ANALYSIS_PASSES_REPEATS_H_
