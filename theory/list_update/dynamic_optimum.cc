// The optimum that may rearrange the list at any time.

#include "base/status.h"
#include "theory/list_update/list_algorithm.h"
#include "theory/list_update/list_plan.h"

namespace pagesim {

const ListAlgorithm kDynamicOptimum = {
    .name = "opt",
    .summary = "the exact optimum, for a list of up to 8 items",
    .is_offline = true,
    .serve =
        [](const ListProblem& problem, const Arguments& /*arguments*/,
           ItemList& list) {
          PAGESIM_ASSIGN_OR_RETURN(
              const ListPlan plan,
              ListPlan::For(problem.references, problem.items));
          for (Position now = 0; now < problem.references.size(); ++now)
            list.Serve(problem.references[now].page(), plan.Prepare(now, list));
          return absl::OkStatus();
        },
};

}  // namespace pagesim
