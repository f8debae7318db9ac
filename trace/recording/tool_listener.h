#ifndef PAGESIM_TRACE_RECORDING_TOOL_LISTENER_H_
#define PAGESIM_TRACE_RECORDING_TOOL_LISTENER_H_

#include "absl/status/statusor.h"
#include "trace/emitter.h"
#include "trace/recording/launch.h"
#include "trace/recording/tool_messages.h"

namespace pagesim {

// Reads the tool's messages until every recorded process has ended, or `out` is
// done. Meanwhile it notices processes that are killed, and acts on the signals
// that SignalRelay has caught.
absl::StatusOr<ProcessHistory> ListenToTool(const Launched& valgrind,
                                            bool follows_children,
                                            RawStacks* stacks, Emitter& out);

}  // namespace pagesim

#endif  // PAGESIM_TRACE_RECORDING_TOOL_LISTENER_H_
