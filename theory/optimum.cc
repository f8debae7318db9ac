// The exact optimum, by the quickest method that the problem allows.

#include "base/status.h"
#include "theory/algorithm.h"
#include "theory/search/planner.h"
#include "theory/weights/flow_optimum.h"

namespace pagesim {

const Algorithm kOptimum = {
    .name = "opt",
    .summary = "the exact optimum, within the limits of its search",
    .takes_sizes = true,
    .reorders = true,
    .is_offline = true,
    .serve =
        [](const Problem& problem, Ledger& ledger) {
          if (problem.reorder == 1 && problem.sizes.empty() &&
              problem.metric == nullptr)
            return ServeByFlow(problem, ledger);
          PAGESIM_RETURN_IF_ERROR(Planner::CheckLength(problem));
          return Planner(problem, ledger).ServeCheapest(problem.length());
        },
};

}  // namespace pagesim
