#ifndef PAGESIM_THEORY_DEMAND_PAGING_H_
#define PAGESIM_THEORY_DEMAND_PAGING_H_

#include <algorithm>
#include <vector>

#include "absl/functional/function_ref.h"
#include "absl/status/statusor.h"
#include "base/status.h"
#include "theory/ledger.h"

namespace pagesim {

// Serves the references in order. When a page must go, `choose` is given the
// resident pages in rising order and the faulting page, and returns the place
// of its victim.
inline absl::Status ServeOnDemand(const Problem& problem, Ledger& ledger,
                                  absl::FunctionRef<absl::StatusOr<size_t>(
                                      const std::vector<PageId>&, PageId)>
                                      choose) {
  std::vector<PageId> memory;
  for (Position now = 0; now < problem.length(); ++now) {
    const PageId page = problem.PageAt(now);
    if (ledger.Lacks(page)) {
      if (!ledger.HasRoomFor(page)) {
        PAGESIM_ASSIGN_OR_RETURN(const size_t place, choose(memory, page));
        ledger.Evict(memory[place]);
        memory.erase(memory.begin() + static_cast<ptrdiff_t>(place));
      }
      ledger.Load(page);
      memory.insert(std::ranges::lower_bound(memory, page), page);
    }
    ledger.Serve(now);
  }
  return absl::OkStatus();
}

}  // namespace pagesim

#endif  // PAGESIM_THEORY_DEMAND_PAGING_H_
