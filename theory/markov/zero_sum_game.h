#ifndef PAGESIM_THEORY_MARKOV_ZERO_SUM_GAME_H_
#define PAGESIM_THEORY_MARKOV_ZERO_SUM_GAME_H_

#include <span>
#include <vector>

#include "absl/status/statusor.h"

namespace pagesim {

// Fails if the solver of linear programmes is not installed.
absl::Status CheckSolverOfGames();

// `losses` is a square matrix of `moves` rows. The result is the distribution
// over rows whose mean loss, in the column where that is highest, is least.
absl::StatusOr<std::vector<double>> BestMixedStrategy(
    std::span<const double> losses, size_t moves);

}  // namespace pagesim

#endif  // PAGESIM_THEORY_MARKOV_ZERO_SUM_GAME_H_
