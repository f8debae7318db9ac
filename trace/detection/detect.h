#ifndef PAGESIM_TRACE_DETECTION_DETECT_H_
#define PAGESIM_TRACE_DETECTION_DETECT_H_

#include "absl/status/statusor.h"
#include "trace/format.h"

namespace pagesim {

// The format that has stronger evidence than any other, if that is enough.
absl::StatusOr<const Format*> DetectFormat(const Sample& sample,
                                           const ReadOptions& options);

// Fit::kNone for a format that is never detected.
Fit FitOf(const Format& format, const Sample& sample,
          const ReadOptions& options);

}  // namespace pagesim

#endif  // PAGESIM_TRACE_DETECTION_DETECT_H_
