#ifndef PAGESIM_TRACE_LOAD_H_
#define PAGESIM_TRACE_LOAD_H_

#include <memory>

#include "absl/status/statusor.h"
#include "host/byte_source.h"
#include "trace/format.h"
#include "trace/read_options.h"
#include "trace/trace.h"

namespace pagesim {

struct LoadedTrace {
  Trace trace;
  const Format* format;
};

// Unpacks, detects and reads a trace. Errors and notes name the line or the
// offset; the caller adds the name of the file.
absl::StatusOr<LoadedTrace> LoadTrace(std::unique_ptr<ByteSource> source,
                                      const ReadOptions& options);

}  // namespace pagesim

#endif  // PAGESIM_TRACE_LOAD_H_
