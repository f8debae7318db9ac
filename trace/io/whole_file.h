// Small files, read or written in one go. Errors name the file.

#ifndef PAGESIM_TRACE_IO_WHOLE_FILE_H_
#define PAGESIM_TRACE_IO_WHOLE_FILE_H_

#include <string>

#include "absl/status/statusor.h"
#include "absl/strings/string_view.h"

namespace pagesim {

absl::StatusOr<std::string> ReadWholeFile(const std::string& path);
// The same, as UTF-8 with no byte-order mark.
absl::StatusOr<std::string> ReadTextFile(const std::string& path);

// As CreateFile: it appears whole or not at all.
absl::Status WriteWholeFile(const std::string& path, absl::string_view bytes);

}  // namespace pagesim

#endif  // PAGESIM_TRACE_IO_WHOLE_FILE_H_
