// One page that needs no network: charts, the results, and a player.

#ifndef PAGESIM_REPORT_HTML_HTML_REPORT_H_
#define PAGESIM_REPORT_HTML_HTML_REPORT_H_

#include <optional>
#include <string>

#include "absl/status/statusor.h"
#include "analysis/run_list.h"
#include "trace/trace.h"
#include "vm/replay.h"

namespace pagesim {

// The player starts at reference `from`, or else shortly before memory first
// fills.
absl::StatusOr<std::string> HtmlReport(const std::string& name,
                                       const Trace& trace, const RunList& runs,
                                       const ReplayOptions& options,
                                       size_t threads,
                                       std::optional<Position> from);

}  // namespace pagesim

#endif  // PAGESIM_REPORT_HTML_HTML_REPORT_H_
