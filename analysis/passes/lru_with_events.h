#ifndef PAGESIM_ANALYSIS_PASSES_LRU_WITH_EVENTS_H_
#define PAGESIM_ANALYSIS_PASSES_LRU_WITH_EVENTS_H_

#include <cstdint>
#include <span>
#include <vector>

#include "absl/status/statusor.h"
#include "base/progress.h"
#include "trace/trace.h"
#include "vm/simulation.h"

namespace pagesim {

// What a replay of LRU would count at each size, with no MMU and no warm-up,
// from one pass. The trace must have events, and lock no pages. It may be
// packed.
absl::StatusOr<std::vector<RunCounts>> CountLruWithEvents(
    const Trace& trace, std::span<const uint64_t> sizes, Progress* progress,
    bool has_spare_core = false);

}  // namespace pagesim

#endif  // PAGESIM_ANALYSIS_PASSES_LRU_WITH_EVENTS_H_
