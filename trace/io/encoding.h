#ifndef PAGESIM_TRACE_IO_ENCODING_H_
#define PAGESIM_TRACE_IO_ENCODING_H_

#include <string>

#include "absl/status/statusor.h"
#include "absl/strings/string_view.h"
#include "host/input.h"

namespace pagesim {

// Whether `bytes` read as text of one byte a code unit, and not as records.
bool LooksLikeText(absl::string_view bytes);

// `input` in UTF-8 with no byte-order mark, if it is UTF-16 or has a mark.
// Anything else passes unchanged.
absl::StatusOr<Input> AsUtf8(Input input);

// A small file in the same form. Errors name the file.
absl::StatusOr<std::string> ReadTextFile(const std::string& path);

}  // namespace pagesim

#endif  // PAGESIM_TRACE_IO_ENCODING_H_
