// Says which data and which code cause the faults of a run.

#ifndef PAGESIM_ANALYSIS_BLAME_BLAME_H_
#define PAGESIM_ANALYSIS_BLAME_BLAME_H_

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "analysis/blame/charges.h"

namespace pagesim {

struct Blame {
  static constexpr uint64_t kLookahead = 64;

  // The lines of a view that have any charge, the worst first.
  std::vector<uint32_t> Ranking(BlameView view) const;

  RunConfig config;
  std::vector<std::string> regions;
  Charges charges;
  // What would help: the charges of opt, and of the same run if it prefetched
  // with a lookahead of kLookahead. The second is missing with no MMU, and for
  // a policy that cannot prefetch.
  std::optional<Charges> under_opt = {};
  std::optional<Charges> with_lookahead = {};
};

enum class Remedies : uint8_t { kLeftOut, kTried };

// The trace may be packed.
absl::StatusOr<Blame> BlameRun(const Trace& trace, const RunConfig& config,
                               const ReplayOptions& options, size_t threads,
                               Remedies remedies = Remedies::kTried);

}  // namespace pagesim

#endif  // PAGESIM_ANALYSIS_BLAME_BLAME_H_
