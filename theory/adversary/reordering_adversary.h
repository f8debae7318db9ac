#ifndef PAGESIM_THEORY_ADVERSARY_REORDERING_ADVERSARY_H_
#define PAGESIM_THEORY_ADVERSARY_REORDERING_ADVERSARY_H_

#include "absl/status/statusor.h"
#include "theory/adversary/adversary.h"

namespace pagesim {

// The constructions of Feder et al., "Combining Request Scheduling with Web
// Caching" (2004), in which the optimum may reorder requests. Both sides start
// with an empty memory.
absl::StatusOr<GameResult> PlayReordering(const Game& game, Progress* progress);

}  // namespace pagesim

#endif  // PAGESIM_THEORY_ADVERSARY_REORDERING_ADVERSARY_H_
