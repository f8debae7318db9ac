#ifndef PAGESIM_TRACE_NATIVE_NATIVE_H_
#define PAGESIM_TRACE_NATIVE_NATIVE_H_

#include <memory>

#include "absl/status/statusor.h"
#include "host/input.h"
#include "trace/read_options.h"
#include "trace/trace.h"
#include "trace/writer.h"

namespace pagesim {

// Maps a file, or collects a stream, and checks it.
absl::StatusOr<Trace> LoadNative(Input& input, const ReadOptions& options);

// The labels may grow until Finish.
std::unique_ptr<TraceWriter> MakeNativeWriter(const TraceLabels& labels,
                                              ByteSink& sink);

}  // namespace pagesim

#endif  // PAGESIM_TRACE_NATIVE_NATIVE_H_
