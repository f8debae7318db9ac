#ifndef PAGESIM_ANALYSIS_BLAME_CHARGES_H_
#define PAGESIM_ANALYSIS_BLAME_CHARGES_H_

#include <array>
#include <cstdint>
#include <vector>

#include "absl/status/statusor.h"
#include "analysis/blame/suspects.h"
#include "vm/replay.h"

namespace pagesim {

// What one line is charged with.
struct Charge {
  uint64_t refaults = 0;
  uint64_t refaulted_pages = 0;  // Different ones.
  uint64_t writebacks = 0;
  double lost_nanoseconds = 0;  // In waiting for those two.
  uint64_t first_loads = 0;
  double first_load_nanoseconds = 0;
};

// Those of one run. Each view adds up to the run's totals.
struct Charges {
  RunCounts run;
  // By BlameView, and then by line. A trace with no stacks has only regions.
  std::array<std::vector<Charge>, kBlameViewNames.size()> views;
  // By BlameView, and then by StackId. That of regions is empty.
  std::array<std::vector<uint64_t>, kBlameViewNames.size()> refaults_by_stack;
};

// Makes the run, as Replay does. It must have one share.
absl::StatusOr<Charges> ChargeRun(const Trace& trace, const Suspects& suspects,
                                  const SharedReferences& shared,
                                  const RunConfig& config,
                                  ReplayOptions options);

}  // namespace pagesim

#endif  // PAGESIM_ANALYSIS_BLAME_CHARGES_H_
