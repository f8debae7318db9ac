// SP (Feder et al., Theorem 6) serves each block of R requests along the
// shortest path from the page in the frame to the block's last request.

#include <algorithm>

#include "base/status.h"
#include "theory/algorithm.h"
#include "theory/search/planner.h"

namespace pagesim {

const Algorithm kShortestPath = {
    .name = "shortest-path",
    .summary = "one frame: the shortest path through each block of R requests",
    .needs_one_frame = true,
    .reorders = true,
    .check = Planner::CheckLength,
    .serve =
        [](const Problem& problem, Ledger& ledger) {
          Planner planner(problem, ledger);
          while (ledger.served() < problem.length()) {
            const Position end =
                std::min(ledger.served() + problem.reorder, problem.length());
            PAGESIM_RETURN_IF_ERROR(
                planner.ServeCheapest(end - 1, problem.PageAt(end - 1)));
            PAGESIM_RETURN_IF_ERROR(planner.ServeCheapest(end));
          }
          return absl::OkStatus();
        },
};

}  // namespace pagesim
