#ifndef PAGESIM_TRACE_DETECTION_TRIAL_H_
#define PAGESIM_TRACE_DETECTION_TRIAL_H_

#include <cstdint>

#include "absl/strings/string_view.h"
#include "trace/read_options.h"

namespace pagesim {

// Reads `text` for a trial, with no notes. It gives the number of references,
// up to a limit, or 0 if it fails.
uint64_t TryReading(absl::string_view text, ReadOptions options);

}  // namespace pagesim

#endif  // PAGESIM_TRACE_DETECTION_TRIAL_H_
