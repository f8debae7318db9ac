// Writing traces.

#ifndef PAGESIM_TRACE_SAVE_H_
#define PAGESIM_TRACE_SAVE_H_

#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "base/progress.h"
#include "host/byte_sink.h"
#include "trace/format.h"
#include "trace/trace.h"

namespace pagesim {

// The format that a file's name suggests, such as csv for "a.csv.gz", or null.
const Format* FormatNamedBy(absl::string_view path);

// Whether `format` can hold the page's number, or else its address.
bool Fits(const Format& format, VirtualPage page, uint64_t page_size);

// The plainest text format that loses no writes and no labels.
const Format& PlainestFormat(bool has_writes, bool has_labels);

// "1 2w 3", as --refs takes it.
std::string AsTyped(std::span<const Access> accesses);

// Writes and commits a trace. Returns a note for each thing that the format
// cannot hold. Pages that differ stay different, if need be by new numbers.
absl::StatusOr<std::vector<std::string>> SaveTrace(
    const Trace& trace, const Format& format, ByteSink& sink,
    Progress* progress = nullptr);

}  // namespace pagesim

#endif  // PAGESIM_TRACE_SAVE_H_
