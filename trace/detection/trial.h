#ifndef PAGESIM_TRACE_DETECTION_TRIAL_H_
#define PAGESIM_TRACE_DETECTION_TRIAL_H_

#include <cstdint>
#include <optional>
#include <string>

#include "absl/strings/string_view.h"
#include "trace/read_options.h"

namespace pagesim {

// Reads `text` for a trial, with no notes. If that succeeds it gives a digest
// of the references, which is equal for readings that agree.
std::optional<uint64_t> TryReading(absl::string_view text, ReadOptions options);

}  // namespace pagesim

#endif  // PAGESIM_TRACE_DETECTION_TRIAL_H_
