#ifndef PAGESIM_REPORT_HTML_PROGRAM_DATA_H_
#define PAGESIM_REPORT_HTML_PROGRAM_DATA_H_

#include <nlohmann/json.hpp>

#include "absl/status/statusor.h"
#include "analysis/sweep.h"

namespace pagesim {

// What the report of a recording opens with: the advice, the refaults at each
// limit, and for one limit their times and their causes. It is null for any
// other trace. The kernel is that of `grid`, or else Debian's.
absl::StatusOr<nlohmann::ordered_json> ProgramData(const Trace& trace,
                                                   const Sweep& grid,
                                                   ReplayOptions options,
                                                   size_t threads);

}  // namespace pagesim

#endif  // PAGESIM_REPORT_HTML_PROGRAM_DATA_H_
