#ifndef PAGESIM_REPLACEMENT_MEMORY_ACCESSED_RUN_H_
#define PAGESIM_REPLACEMENT_MEMORY_ACCESSED_RUN_H_

#include <cstddef>

#include "base/page_entry.h"

namespace pagesim {

inline constexpr size_t kLongestAccessedRun = 16;

// Clears the accessed bits that are set in a row from `first`, and returns how
// many. It reads kLongestAccessedRun frames, and has no branch to mispredict.
size_t TakeAccessedRun(PageFlags* first);

}  // namespace pagesim

#endif  // PAGESIM_REPLACEMENT_MEMORY_ACCESSED_RUN_H_
