// LRU with sizes (section 6.2 of Irani's survey): evict the least recently used
// pages until the new one fits.

#include "theory/algorithm.h"
#include "theory/lru_cache.h"
#include "theory/weights/greedy_dual.h"

namespace pagesim {

const Algorithm kSizedLru = {
    .name = "lru",
    .summary = "with sizes: evicts the least recently used until the page fits",
    .takes_sizes = true,
    .sight = Algorithm::Sight::kWindow,
    .serve =
        [](const Problem& problem, Ledger& ledger) {
          if (problem.lookahead.size > 0) {
            ServeByGreedyDual(
                problem, {.gives_credit = false, .hit_renews = true}, ledger);
          } else {
            LruCache cache(problem, ledger);
            for (Position now = 0; now < problem.length(); ++now)
              cache.Serve(now);
          }
          return absl::OkStatus();
        },
};

}  // namespace pagesim
