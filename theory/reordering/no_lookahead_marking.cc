// No-lookahead randomised marking (Feder et al., Theorem 19) does not reorder,
// and works in steps. A step is one marking phase, and then as many blocks of
// 0.778k requests as cover R. Each block, and each step, starts with no marks.

#include <algorithm>

#include "theory/algorithm.h"
#include "theory/reordering/marks.h"

namespace pagesim {

const Algorithm kNoLookaheadMarking = {
    .name = "no-lookahead-marking",
    .summary = "in order: a marking phase, then phases cut short, by turns",
    .is_randomised = true,
    .serve =
        [](const Problem& problem, Ledger& ledger) {
          Marks marks(problem);
          const uint64_t frames =
              std::min<uint64_t>(problem.capacity, problem.pages);
          const size_t block = (778 * frames + 999) / 1000;
          for (Position at = 0; at < problem.length();) {
            marks.EraseAll();
            for (; at < problem.length() &&
                   !marks.EndsPhase(problem.PageAt(at), ledger);
                 ++at)
              marks.Serve(at, problem.PageAt(at), ledger);
            for (const Position covered =
                     std::min(at + problem.reorder, problem.length());
                 at < covered;) {
              marks.EraseAll();
              for (const Position end = std::min(at + block, problem.length());
                   at < end; ++at)
                marks.Serve(at, problem.PageAt(at), ledger);
            }
          }
          return absl::OkStatus();
        },
};

}  // namespace pagesim
