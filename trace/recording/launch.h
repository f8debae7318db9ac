// Starts a program under Valgrind.

#ifndef PAGESIM_TRACE_RECORDING_LAUNCH_H_
#define PAGESIM_TRACE_RECORDING_LAUNCH_H_

#include <sys/types.h>

#include <memory>
#include <optional>

#include "absl/status/statusor.h"
#include "host/descriptor.h"
#include "host/process_tree.h"
#include "trace/recording/record.h"
#include "trace/recording/tool_builder.h"

namespace pagesim {

struct Launched {
  pid_t process;
  Descriptor from_valgrind;
  std::optional<RecordingTool> tool;  // None with Lackey.
  std::unique_ptr<ProcessTree> tree;  // The process, and all that it starts.
};

// The caller must wait for the process.
absl::StatusOr<Launched> LaunchUnderValgrind(const Recording& recording,
                                             const ReadOptions& options);

}  // namespace pagesim

#endif  // PAGESIM_TRACE_RECORDING_LAUNCH_H_
