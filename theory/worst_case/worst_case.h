// A deterministic policy's exact competitive ratio, on so many pages.

#ifndef PAGESIM_THEORY_WORST_CASE_WORST_CASE_H_
#define PAGESIM_THEORY_WORST_CASE_WORST_CASE_H_

#include <cstdint>
#include <optional>
#include <vector>

#include "absl/status/statusor.h"
#include "base/progress.h"
#include "vm/run_config.h"

namespace pagesim {

struct WorstCaseSearch {
  RunConfig run;
  uint64_t pages;
  uint64_t opt_frames;
  uint64_t memory_bytes = uint64_t{1} << 30;
  // A second policy in place of the optimum, and with its frames. Its lookahead
  // is weak.
  std::optional<PolicyChoice> rival = {};
  uint64_t rival_lookahead = 0;

  std::optional<RunConfig> RivalRun() const;
};

// After `prefix`, each turn of `cycle` costs the policy `loads`, and on average
// costs the optimum or the rival `opt_loads`. If that is 0 the ratio is
// unbounded.
struct WorstCase {
  std::vector<uint32_t> prefix;
  std::vector<uint32_t> cycle;
  uint64_t loads = 0;
  uint64_t opt_loads = 0;
  uint64_t states = 0;  // That were searched.
};

// `progress` counts states, whose total is not known ahead.
absl::StatusOr<WorstCase> FindWorstCase(const WorstCaseSearch& search,
                                        Progress* progress = nullptr);

// The ratio of mean loads against a diffuse adversary. That draws each
// reference at random, and may give no page a chance above `most_chance`.
struct DiffuseRatio {
  static constexpr double kLargest = 1024;

  double most_chance;
  std::optional<double> ratio;  // To four decimals. None if above kLargest.
  uint64_t states;
};

absl::StatusOr<DiffuseRatio> FindDiffuseRatio(const WorstCaseSearch& search,
                                              double most_chance,
                                              Progress* progress = nullptr);

}  // namespace pagesim

#endif  // PAGESIM_THEORY_WORST_CASE_WORST_CASE_H_
