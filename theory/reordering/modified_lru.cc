// Modified LRU (Feder et al., Theorem 12) does not reorder, and works in steps.
// A step is LRU until that is about to fault for the (k+1)th time. Then come R
// requests in blocks of min(k, l), where no page of the present block is
// evicted.

#include <algorithm>

#include "theory/algorithm.h"
#include "theory/lru_cache.h"

namespace pagesim {

const Algorithm kModifiedLru = {
    .name = "modified-lru",
    .summary = "in order: LRU, with stretches of R that it serves in blocks",
    .sight = Algorithm::Sight::kPositions,
    .serve =
        [](const Problem& problem, Ledger& ledger) {
          LruCache cache(problem, ledger);
          const size_t block =
              std::clamp<uint64_t>(problem.lookahead.size, 1, problem.capacity);
          for (Position at = 0; at < problem.length();) {
            for (uint64_t faults = 0; at < problem.length(); ++at) {
              if (ledger.Lacks(problem.PageAt(at)) &&
                  faults++ == problem.capacity)
                break;
              cache.Serve(at);
            }
            cache.ServeInBlocks(
                at, std::min(at + problem.reorder, problem.length()), block);
            at = ledger.served();
          }
          return absl::OkStatus();
        },
};

}  // namespace pagesim
