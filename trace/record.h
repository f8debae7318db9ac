#ifndef PAGESIM_TRACE_RECORD_H_
#define PAGESIM_TRACE_RECORD_H_

#include <cstdint>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "base/io/byte_sink.h"
#include "trace/read_options.h"

namespace pagesim {

// The file that running `name` would start.
absl::StatusOr<std::string> FindProgram(const std::string& name);

// Runs `command` under valgrind's lackey, with no shell, and streams what it
// touches to `sink` in the native format, which it commits. The program keeps
// our standard streams. It is stopped at options.limit.
absl::Status RecordProgram(const std::vector<std::string>& command,
                           const ReadOptions& options, ByteSink& sink);

}  // namespace pagesim

#endif  // PAGESIM_TRACE_RECORD_H_
