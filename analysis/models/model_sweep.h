#ifndef PAGESIM_ANALYSIS_MODELS_MODEL_SWEEP_H_
#define PAGESIM_ANALYSIS_MODELS_MODEL_SWEEP_H_

#include <optional>
#include <span>
#include <vector>

#include "absl/status/statusor.h"
#include "theory/model_run.h"

namespace pagesim {

// As RunSweep. If `served` is given there must be one run, and it receives the
// requests in the order that the first trial served them.
absl::StatusOr<std::vector<ModelResult>> RunModels(
    const Trace& trace, std::span<const ModelRun> runs,
    const ReplayOptions& options, size_t threads,
    std::optional<Trace>* served = nullptr);

}  // namespace pagesim

#endif  // PAGESIM_ANALYSIS_MODELS_MODEL_SWEEP_H_
