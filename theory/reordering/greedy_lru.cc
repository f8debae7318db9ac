// Greedy LRU (Feder et al., Figure 2): serve every hit in the window. If there
// is none, serve the first request, and evict the pages that were served
// longest ago.
//
// With one frame this is the greedy algorithm of their section 3.

#include "theory/algorithm.h"
#include "theory/lru_cache.h"
#include "theory/reordering/reorder_window.h"

namespace pagesim {
namespace {

absl::Status ServeGreedyLru(const Problem& problem, Ledger& ledger) {
  ReorderWindow window(problem, ledger);
  LruCache cache(problem, ledger);
  for (Position at = 0; (at = window.TakeNext()) != ReorderWindow::kNone;) {
    cache.CacheAhead(window.CacheNextAhead());
    cache.Serve(at);
  }
  return absl::OkStatus();
}

}  // namespace

const Algorithm kGreedyLru = {
    .name = "greedy-lru",
    .summary = "LRU that first serves every hit in the reordering window",
    .takes_sizes = true,
    .reorders = true,
    .serve = ServeGreedyLru,
};

const Algorithm kGreedy = {
    .name = "greedy",
    .summary =
        "one frame: loads the first request's page, and serves all it can",
    .needs_one_frame = true,
    .reorders = true,
    .serve = ServeGreedyLru,
};

}  // namespace pagesim
