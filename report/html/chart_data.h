#ifndef PAGESIM_REPORT_HTML_CHART_DATA_H_
#define PAGESIM_REPORT_HTML_CHART_DATA_H_

#include <nlohmann/json.hpp>

#include "absl/status/statusor.h"
#include "analysis/sweep.h"

namespace pagesim {

// The lines of the report's charts, as "bySize" and "byLookahead". They go
// through the runs of `grid`, and through more that this makes.
absl::StatusOr<nlohmann::ordered_json> ChartData(const Trace& trace,
                                                 const Sweep& grid,
                                                 ReplayOptions options,
                                                 size_t threads);

}  // namespace pagesim

#endif  // PAGESIM_REPORT_HTML_CHART_DATA_H_
