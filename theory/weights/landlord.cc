// Landlord (Young), which is GreedyDual-Size (Cao and Irani; section 6.2 of
// Irani's survey): a hit restores a page's whole credit. With one cost and size
// it is LRU.

#include "theory/algorithm.h"
#include "theory/weights/greedy_dual.h"

namespace pagesim {

const Algorithm kLandlord = {
    .name = "landlord",
    .summary =
        "GreedyDual with sizes: balance in which a hit restores the credit",
    .takes_sizes = true,
    .sight = Algorithm::Sight::kWindow,
    .check = CheckHasWeights,
    .serve =
        [](const Problem& problem, Ledger& ledger) {
          ServeByGreedyDual(problem, {.gives_credit = true, .hit_renews = true},
                            ledger);
          return absl::OkStatus();
        },
};

}  // namespace pagesim
