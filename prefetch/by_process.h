#ifndef PAGESIM_PREFETCH_BY_PROCESS_H_
#define PAGESIM_PREFETCH_BY_PROCESS_H_

#include <algorithm>
#include <span>
#include <vector>

#include "base/ids.h"

namespace pagesim {

// An item for each process that owns some of a predictor's pages. Under
// per-process replacement that is one process, whatever its number.
template <typename T>
class ByProcess {
 public:
  explicit ByProcess(std::span<const PageAddress> pages, const T& initial = T())
      : first_(pages.empty()
                   ? 0
                   : Index(std::ranges::min(pages, {}, &PageAddress::process)
                               .process)),
        items_(ProcessesOf(pages) - first_, initial) {}

  T& operator[](ProcessId process) { return items_[Index(process) - first_]; }
  const T& operator[](ProcessId process) const {
    return items_[Index(process) - first_];
  }

  std::span<const T> items() const { return items_; }

 private:
  size_t first_;
  std::vector<T> items_;
};

}  // namespace pagesim

#endif  // PAGESIM_PREFETCH_BY_PROCESS_H_
