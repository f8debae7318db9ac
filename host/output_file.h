#ifndef PAGESIM_HOST_OUTPUT_FILE_H_
#define PAGESIM_HOST_OUTPUT_FILE_H_

#include <memory>
#include <string>

#include "absl/status/statusor.h"
#include "host/byte_sink.h"

namespace pagesim {

// A file that appears whole or not at all: it is written beside its target and
// renamed into place by Commit. Standard output ("-"), pipes and devices cannot
// be renamed, and are written directly. One may be open at a time.
absl::StatusOr<std::unique_ptr<ByteSink>> CreateFile(const std::string& path);

// Whether CreateFile would work, without doing it. The error names the file. An
// empty path passes.
absl::Status CheckCreatable(const std::string& path);

// Whether writing `output` would change the file `input`, under whatever name.
// "-" is standard output and standard input.
bool WouldOverwrite(const std::string& output, const std::string& input);

}  // namespace pagesim

#endif  // PAGESIM_HOST_OUTPUT_FILE_H_
