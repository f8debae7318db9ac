#ifndef PAGESIM_THEORY_WEIGHTS_GAPS_H_
#define PAGESIM_THEORY_WEIGHTS_GAPS_H_

#include <vector>

#include "base/containers/id_array.h"
#include "base/ids.h"
#include "theory/problem.h"

namespace pagesim {

// Without reordering, all that an offline algorithm decides is which pages to
// keep from one reference to their next.
struct Gaps {
  // Time counts references, but for repeats and for pages that are too large.
  struct Gap {
    PageId page;
    size_t from;  // The page is referenced at these two times, and not between.
    size_t to;
  };

  explicit Gaps(const Problem& problem) {
    constexpr size_t kNever = SIZE_MAX;
    IdArray<PageId, size_t> last(problem.pages, kNever);
    for (const Reference reference : problem.references) {
      const PageId page = reference.page();
      if (problem.IsTooLarge(page)) {
        certain_cost += problem.CostOf(page);
        continue;
      }
      if (last[page] == kNever) {
        certain_cost += problem.CostOf(page);
      } else if (last[page] + 1 == times) {
        continue;
      } else {
        all.push_back({page, last[page], times});
      }
      last[page] = times++;
      spare_room +=
          static_cast<double>(problem.capacity - problem.SizeOf(page));
    }
  }

  std::vector<Gap> all;  // By their ends.
  size_t times = 0;
  double certain_cost = 0;  // Of the loads that no choice avoids.
  double spare_room = 0;    // Beside the page in use, summed over time.
};

}  // namespace pagesim

#endif  // PAGESIM_THEORY_WEIGHTS_GAPS_H_
