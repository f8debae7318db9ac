// Small files, read or written in one go. Errors name the file.

#ifndef PAGESIM_HOST_WHOLE_FILE_H_
#define PAGESIM_HOST_WHOLE_FILE_H_

#include <string>

#include "absl/status/statusor.h"
#include "absl/strings/string_view.h"
#include "host/input.h"

namespace pagesim {

absl::StatusOr<std::string> ReadWholeFile(const std::string& path);
// What is left of `input`. Its errors name no file.
absl::StatusOr<std::string> ReadToEnd(Input input);

// As CreateFile: it appears whole or not at all.
absl::Status WriteWholeFile(const std::string& path, absl::string_view bytes);

}  // namespace pagesim

#endif  // PAGESIM_HOST_WHOLE_FILE_H_
