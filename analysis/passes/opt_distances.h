#ifndef PAGESIM_ANALYSIS_PASSES_OPT_DISTANCES_H_
#define PAGESIM_ANALYSIS_PASSES_OPT_DISTANCES_H_

#include <cstdint>
#include <span>
#include <vector>

#include "absl/status/statusor.h"
#include "analysis/passes/recency_stack.h"
#include "base/containers/large_vector.h"
#include "base/ids.h"
#include "base/progress.h"

namespace pagesim {

// Places in OPT's stack, from 0.
struct OptDistances {
  LargeVector<uint32_t> of_reference;  // Or kFirstUse.
  std::vector<uint32_t> final_depth;   // By page.
};

// It takes O(log pages) a reference, where updating the stack itself would take
// O(pages), and up to 24 bytes a reference. It adds the number of references to
// `progress`.
absl::StatusOr<OptDistances> FindOptDistances(
    std::span<const Reference> references, size_t pages, Progress* progress);

}  // namespace pagesim

#endif  // PAGESIM_ANALYSIS_PASSES_OPT_DISTANCES_H_
