// LRU with swapping and placeholders, from Cao, Felten and Li, "Application-
// Controlled File Caching Policies" (1994). Processes share one memory. Each
// knows its own future, but not how the processes will take turns.
//
// LRU picks a candidate, and so decides which process must give up a page. That
// process gives the page that it needs last. If this is not the candidate, two
// rules keep the choice from harming others:
//
// - Swapping: the candidate takes the victim's place in the order of last use,
//   so the process is not asked again at once.
// - Placeholders: if the victim is referenced before the candidate is, the
//   process has chosen badly, and that candidate is put up again.

#include <utility>

#include "absl/container/btree_map.h"
#include "theory/algorithm.h"
#include "theory/next_use_order.h"

namespace pagesim {
namespace {

// Every process here chooses well, so it never needs a victim before the
// candidate. No placeholder would ever be used, and none is kept.
absl::Status ServeLruSp(const Problem& problem, Ledger& ledger) {
  NextUseOrder by_process(problem, problem.processes());
  absl::btree_map<Position, PageId> by_place;
  IdArray<PageId, Position> places(problem.pages);
  for (Position now = 0; now < problem.length(); ++now) {
    const PageId page = problem.PageAt(now);
    const size_t process = Index(problem.ProcessOf(page));
    if (ledger.Holds(page)) {
      by_process.Erase(process, page);
      by_place.erase(places[page]);
    } else {
      if (!ledger.HasRoomFor(page)) {
        const PageId candidate = by_place.begin()->second;
        const PageId victim =
            by_process.TakeNeededLast(Index(problem.ProcessOf(candidate)));
        by_place[places[victim]] = candidate;
        by_place.erase(std::exchange(places[candidate], places[victim]));
        ledger.Evict(victim);
      }
      ledger.Load(page);
    }
    by_process.OnReference(now);
    by_process.Insert(process, page);
    by_place[places[page] = now] = page;
    ledger.Serve(now);
  }
  return absl::OkStatus();
}

}  // namespace

const Algorithm kLruSp = {
    .name = "lru-sp",
    .summary =
        "shared cache: the process that has the least recently used page "
        "gives up the page that it needs last",
    .is_offline = true,
    .check = NextUseOrder::CheckLength,
    .serve = ServeLruSp,
};

}  // namespace pagesim
