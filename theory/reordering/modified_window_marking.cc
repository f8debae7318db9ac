// Modified window randomised marking (Feder et al., Theorem 16) works in steps.
// A step is one marking phase, and then more of them until the window has moved
// R positions. There it erases all marks.

#include "theory/algorithm.h"
#include "theory/reordering/marks.h"
#include "theory/reordering/reorder_window.h"

namespace pagesim {

const Algorithm kModifiedWindowMarking = {
    .name = "modified-window-marking",
    .summary =
        "window-marking that erases its marks R positions after a step's first "
        "phase",
    .is_randomised = true,
    .reorders = true,
    .serve =
        [](const Problem& problem, Ledger& ledger) {
          constexpr Position kUnknown = SIZE_MAX;
          ReorderWindow window(problem, ledger);
          Marks marks(problem);
          Position next_step = kUnknown;
          for (Position at = 0;
               (at = window.TakeNext()) != ReorderWindow::kNone;) {
            window.CacheNextAhead();
            const PageId page = problem.PageAt(at);
            if (window.FrontAt(at) >= next_step) {
              marks.EraseAll();
              next_step = kUnknown;
            }
            if (next_step == kUnknown && marks.EndsPhase(page, ledger))
              next_step = at + problem.reorder;
            marks.Serve(at, page, ledger);
          }
          return absl::OkStatus();
        },
};

}  // namespace pagesim
