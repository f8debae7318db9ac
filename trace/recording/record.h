#ifndef PAGESIM_TRACE_RECORDING_RECORD_H_
#define PAGESIM_TRACE_RECORDING_RECORD_H_

#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "host/byte_sink.h"
#include "trace/read_options.h"

namespace pagesim {

// What to record, and with what.
struct Recording {
  // Results are good from 4 MiB, and hardly any program runs in less.
  static constexpr uint64_t kUsualFilter = 64;

  std::vector<std::string> command;
  // Each process that it starts, and each program that it execs, is recorded as
  // a process of its own.
  bool follows_children = false;
  // Valgrind's Lackey, in place of our own tool. It is far slower, and is
  // otherwise used only where our tool cannot be.
  bool uses_lackey = false;
  uint64_t filter = 0;  // Unless 0, the pages of an LruFilter.
  // It needs a filter and our own tool, and takes no limit.
  bool keeps_stacks = false;
};

// Runs the command under valgrind, with no shell, and streams what it touches
// to `sink` in the native format, which it commits. The program keeps our
// standard streams. It is killed at options.limit, and gets the signals that
// would end pagesim. Returns the number of
// references that were saved.
absl::StatusOr<uint64_t> RecordProgram(const Recording& recording,
                                       const ReadOptions& options,
                                       ByteSink& sink);

}  // namespace pagesim

#endif  // PAGESIM_TRACE_RECORDING_RECORD_H_
