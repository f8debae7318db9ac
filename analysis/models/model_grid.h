#ifndef PAGESIM_ANALYSIS_MODELS_MODEL_GRID_H_
#define PAGESIM_ANALYSIS_MODELS_MODEL_GRID_H_

#include <vector>

#include "absl/status/statusor.h"
#include "analysis/grid.h"
#include "analysis/models/instance.h"
#include "theory/model_run.h"

namespace pagesim {

// As Grid::Runs, by size, reordering, policy, then lookahead.
absl::StatusOr<std::vector<ModelRun>> ModelRuns(const Grid& grid,
                                                const Instance& instance,
                                                Note note);

}  // namespace pagesim

#endif  // PAGESIM_ANALYSIS_MODELS_MODEL_GRID_H_
