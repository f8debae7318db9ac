// Move-to-front (Sleator and Tarjan).

#include "theory/list_update/list_algorithm.h"

namespace pagesim {

const ListAlgorithm kMoveToFront = {
    .name = "mtf",
    .summary = "moves each requested item to the front",
    .serve =
        [](const ListProblem& problem, const Arguments& /*arguments*/,
           ItemList& list) {
          for (const Reference request : problem.references)
            list.Serve(request.page(), 0);
          return absl::OkStatus();
        },
};

}  // namespace pagesim
