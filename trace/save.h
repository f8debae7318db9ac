// Writing traces, whether loaded or generated.

#ifndef PAGESIM_TRACE_SAVE_H_
#define PAGESIM_TRACE_SAVE_H_

#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "base/io/byte_sink.h"
#include "base/progress.h"
#include "trace/format.h"
#include "trace/trace.h"
#include "trace/workloads/generator.h"

namespace pagesim {

// The format that a file's name suggests, such as csv for "a.csv.gz", or null.
const Format* FormatNamedBy(absl::string_view path);

// The plainest text format that loses no writes and no labels.
const Format& PlainestFormat(bool has_writes, bool has_labels);

// "1 2w 3", as --refs takes it.
std::string AsTyped(std::span<const Access> accesses);

// Writes and commits a trace. Returns a note for each thing that the format
// cannot hold. Pages that differ stay different, if need be by new numbers.
absl::StatusOr<std::vector<std::string>> SaveTrace(
    const Trace& trace, const Format& format, ByteSink& sink,
    Progress* progress = nullptr);

// Writes and commits a generated trace, unless the format cannot hold it.
absl::Status SaveGenerated(Generator generator, const Format& format,
                           ByteSink& sink, Progress* progress = nullptr);

}  // namespace pagesim

#endif  // PAGESIM_TRACE_SAVE_H_
