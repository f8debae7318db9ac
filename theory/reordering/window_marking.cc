// Window randomised marking (Feder et al., Figure 3): serve and mark every hit
// in the window. If there is none, the first request evicts a random unmarked
// page.

#include "theory/algorithm.h"
#include "theory/reordering/marks.h"
#include "theory/reordering/reorder_window.h"

namespace pagesim {

const Algorithm kWindowMarking = {
    .name = "window-marking",
    .summary = "randomised marking that first serves every hit in the window",
    .is_randomised = true,
    .reorders = true,
    .serve =
        [](const Problem& problem, Ledger& ledger) {
          ReorderWindow window(problem, ledger);
          Marks marks(problem);
          for (Position at = 0;
               (at = window.TakeNext()) != ReorderWindow::kNone;) {
            window.CacheNextAhead();
            marks.Serve(at, problem.PageAt(at), ledger);
          }
          return absl::OkStatus();
        },
};

}  // namespace pagesim
