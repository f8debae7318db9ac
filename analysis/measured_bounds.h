// The ratio that a trace gives, beside each upper bound that can be run.

#ifndef PAGESIM_ANALYSIS_MEASURED_BOUNDS_H_
#define PAGESIM_ANALYSIS_MEASURED_BOUNDS_H_

#include <optional>
#include <vector>

#include "absl/status/statusor.h"
#include "analysis/instance.h"
#include "base/trials.h"
#include "theory/bounds/bounds.h"
#include "theory/list_update/item_list.h"
#include "theory/model_run.h"

namespace pagesim {

struct MeasuredBound {
  Bound bound;
  std::optional<Estimate> ratio = {};
};

// `run` gives the frames, the reordering and the seed.
absl::Status MeasureBounds(std::span<MeasuredBound> bounds,
                           const PagingSetting& setting,
                           const Instance& instance, const ModelRun& run,
                           const ReplayOptions& options);

// Where the list is too long for the dynamic optimum, only those against the
// static.
absl::Status MeasureBounds(std::span<MeasuredBound> bounds,
                           const ListProblem& problem);

}  // namespace pagesim

#endif  // PAGESIM_ANALYSIS_MEASURED_BOUNDS_H_
