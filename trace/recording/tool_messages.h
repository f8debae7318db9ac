#ifndef PAGESIM_TRACE_RECORDING_TOOL_MESSAGES_H_
#define PAGESIM_TRACE_RECORDING_TOOL_MESSAGES_H_

#include <cstdint>

#include "absl/status/statusor.h"
#include "trace/emitter.h"

namespace pagesim {

// What the recorded processes did, besides using memory.
struct ProcessHistory {
  uint64_t forks = 0;
  // The first process's last message. With neither, it was cut off.
  bool has_ended = false;
  bool has_called_exec = false;
};

// Turns the messages of wire.h into references and events, until every process
// has closed `socket` or `out` is done. If `names_processes`, each address
// space is a process of the trace.
absl::StatusOr<ProcessHistory> ReadToolMessages(int socket,
                                                bool names_processes,
                                                Emitter& out);

}  // namespace pagesim

#endif  // PAGESIM_TRACE_RECORDING_TOOL_MESSAGES_H_
