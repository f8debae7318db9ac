// Text of any shape, read by the user's regular expression.

#ifndef PAGESIM_TRACE_FORMATS_MATCH_H_
#define PAGESIM_TRACE_FORMATS_MATCH_H_

#include <string>

#include "absl/status/status.h"
#include "trace/format.h"

namespace pagesim {

extern const Format kMatchFormat;

// Whether it can be Reading::match.
absl::Status CheckPattern(const std::string& pattern);

}  // namespace pagesim

#endif  // PAGESIM_TRACE_FORMATS_MATCH_H_
