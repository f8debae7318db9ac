// BALANCE (Chrobak, Karloff, Payne and Vishwanathan; section 6.1 of Irani's
// survey): GreedyDual in which a hit changes nothing. With one cost it is FIFO.

#include "theory/algorithm.h"
#include "theory/weights/greedy_dual.h"

namespace pagesim {

const Algorithm kBalance = {
    .name = "balance",
    .summary =
        "FIFO for costs: a page stays until it has paid its cost in rent",
    .takes_sizes = true,
    .sight = Algorithm::Sight::kWindow,
    .check = CheckHasWeights,
    .serve =
        [](const Problem& problem, Ledger& ledger) {
          ServeByGreedyDual(
              problem, {.gives_credit = true, .hit_renews = false}, ledger);
          return absl::OkStatus();
        },
};

}  // namespace pagesim
