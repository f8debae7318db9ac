#ifndef PAGESIM_THEORY_ADVERSARY_WEIGHTED_ADVERSARY_H_
#define PAGESIM_THEORY_ADVERSARY_WEIGHTED_ADVERSARY_H_

#include "absl/status/statusor.h"
#include "theory/adversary/adversary.h"

namespace pagesim {

// Theorem 17 of Albers's report. The first k pages cost 1, and the others next
// to nothing. Each phase fills the lookahead, with cheap pages as far as they
// go, and then references a dear page that the first of those has pushed out.
// Corollary 1 plays the same references against k servers on a star.
absl::StatusOr<GameResult> PlayWeighted(const Game& game, Progress* progress);

}  // namespace pagesim

#endif  // PAGESIM_THEORY_ADVERSARY_WEIGHTED_ADVERSARY_H_
