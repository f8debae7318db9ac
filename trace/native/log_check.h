#ifndef PAGESIM_TRACE_NATIVE_LOG_CHECK_H_
#define PAGESIM_TRACE_NATIVE_LOG_CHECK_H_

#include <span>
#include <vector>

#include "absl/functional/function_ref.h"
#include "absl/status/status.h"
#include "trace/access.h"
#include "trace/event_log.h"

namespace pagesim::native {

struct Uses {
  std::span<const Reference> references;
  // Unless this is null, the references are packed, and only it is read.
  const std::vector<Position>* first_uses;
};

// Checks all that a run relies on in a log that was read from a file, and fills
// in its most_live_pages. `references` must name the pages of `log.backings`,
// in order of first appearance. `on_progress` is called now and then.
absl::Status CheckAndComplete(EventLog& log, const Uses& uses,
                              const TraceLabels& labels,
                              absl::FunctionRef<void()> on_progress);

}  // namespace pagesim::native

#endif  // PAGESIM_TRACE_NATIVE_LOG_CHECK_H_
