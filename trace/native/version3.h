// What the sections of version 3 hold. Versions 1 and 2 store only the events,
// and a reader works out what follows from them. This one stores the whole
// EventLog, and a reader only checks that it is consistent.

#ifndef PAGESIM_TRACE_NATIVE_VERSION3_H_
#define PAGESIM_TRACE_NATIVE_VERSION3_H_

#include <cstdint>
#include <span>
#include <vector>

#include "absl/status/statusor.h"
#include "host/mapping.h"
#include "trace/native/sections.h"
#include "trace/read_options.h"
#include "trace/trace.h"

namespace pagesim::native {

// The log must share pages.
std::vector<Section> SectionsOfLog(const EventLog& log);
// Those, and all others but the references.
std::vector<Section> SectionsOfTrace(const TraceLabels& labels,
                                     const EventLog& log,
                                     std::span<const uint64_t> checksums);

absl::StatusOr<Trace> LoadVersion3(Mapping file, const ReadOptions& options);

}  // namespace pagesim::native

#endif  // PAGESIM_TRACE_NATIVE_VERSION3_H_
