// Turns a failure to read a file into a message that shows the way out.

#ifndef PAGESIM_TRACE_DETECTION_REFUSAL_H_
#define PAGESIM_TRACE_DETECTION_REFUSAL_H_

#include "absl/status/status.h"
#include "trace/detection/sample.h"
#include "trace/format.h"

namespace pagesim {

// Adds the file's first rows to `error`, and up to four lines of the form
// "try: FLAGS", the likeliest first. Each has been tried on the sample and on
// the line that failed, or on a `longer_start` of the file. `format` is the one
// that failed, or null if none was chosen. An error that no other reading would
// mend is returned as it is.
absl::Status WithWaysOut(const absl::Status& error, const Format* format,
                         Sample sample, const ReadOptions& options,
                         absl::string_view longer_start = "");

}  // namespace pagesim

#endif  // PAGESIM_TRACE_DETECTION_REFUSAL_H_
