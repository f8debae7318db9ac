// The lookahead-only algorithm (Feder et al., Theorem 18) does not reorder, and
// works in steps. A step is one phase of randomised marking, and then R
// requests in the blocks of modified LRU.

#include <algorithm>

#include "theory/algorithm.h"
#include "theory/lru_cache.h"
#include "theory/reordering/marks.h"

namespace pagesim {

const Algorithm kLookaheadOnly = {
    .name = "lookahead-only",
    .summary = "in order: a marking phase, then R requests in blocks, by turns",
    .is_randomised = true,
    .sight = Algorithm::Sight::kPositions,
    .serve =
        [](const Problem& problem, Ledger& ledger) {
          LruCache cache(problem, ledger);
          Marks marks(problem);
          const size_t block =
              std::clamp<uint64_t>(problem.lookahead.size, 1, problem.capacity);
          for (Position at = 0; at < problem.length();) {
            // A phase has k requests or more, which pay for this pass.
            marks.Forget();
            cache.ForEachPage([&](PageId page) { marks.Add(page); });
            marks.EraseAll();
            for (; at < problem.length() &&
                   !marks.EndsPhase(problem.PageAt(at), ledger);
                 ++at) {
              marks.Mark(problem.PageAt(at), ledger,
                         [&](PageId victim) { cache.Evict(victim); });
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
