// Compiles tool/ against the Valgrind that is installed, and keeps the result
// in $XDG_CACHE_HOME/pagesim, or else ~/.cache/pagesim.

#ifndef PAGESIM_TRACE_RECORDING_TOOL_BUILDER_H_
#define PAGESIM_TRACE_RECORDING_TOOL_BUILDER_H_

#include <optional>
#include <string>

#include "absl/status/statusor.h"
#include "host/temporary_folder.h"

namespace pagesim {

struct RecordingTool {
  // Its path without the platform, which Valgrind adds, as in "-amd64-linux".
  std::string stem;
  // Where it lies if there is no cache to write to.
  std::optional<TemporaryFolder> folder = {};
};

// The error says why it cannot be built.
absl::StatusOr<RecordingTool> FindOrBuildTool();

}  // namespace pagesim

#endif  // PAGESIM_TRACE_RECORDING_TOOL_BUILDER_H_
