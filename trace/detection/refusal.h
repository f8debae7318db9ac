// Turns a failure to read a file into a message that shows the way out.

#ifndef PAGESIM_TRACE_DETECTION_REFUSAL_H_
#define PAGESIM_TRACE_DETECTION_REFUSAL_H_

#include "absl/status/status.h"
#include "trace/detection/sample.h"
#include "trace/format.h"

namespace pagesim {

// Adds the file's first rows to `error`, and the flags that say what they mean.
// Where a published layout, a header or a plain separator tells that, it adds
// lines of the form "try: FLAGS", which have been tried on the sample and on
// the line that failed. `format` is the one that failed, or null if none was
// chosen.
absl::Status WithWaysOut(const absl::Status& error, const Format* format,
                         Sample sample, const ReadOptions& options);

}  // namespace pagesim

#endif  // PAGESIM_TRACE_DETECTION_REFUSAL_H_
