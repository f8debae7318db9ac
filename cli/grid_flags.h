#ifndef PAGESIM_CLI_GRID_FLAGS_H_
#define PAGESIM_CLI_GRID_FLAGS_H_

#include "analysis/grid.h"
#include "cli/flags.h"
#include "report/result_output.h"

namespace pagesim {

Flags GridFlags(Grid& grid);

// One policy, size and lookahead.
Flags ContestantFlags(RunConfig& run, uint64_t most_frames);

Flag WarmupFlag(uint64_t& warmup);
Flag LookaheadModelFlag(LookaheadModel& model);
Flag SeedFlag(uint64_t& seed);
Flag TrialsFlag(uint64_t& trials);
Flag MissPenaltyFlag(std::optional<double>& penalty);
Flag OptFramesFlag(std::optional<uint64_t>& frames);
Flag SearchStepsFlag(std::optional<uint64_t>& steps);

// A built-in policy or a file. The compiler's warnings go to standard error.
absl::StatusOr<PolicyChoice> ParsePolicy(absl::string_view spec);

// As ParsePolicy, which also takes the algorithms of theory/.
absl::StatusOr<PolicyChoice> ParsePagingPolicy(absl::string_view spec);

// For --policy: a list with commas, or one file whose path may have some.
Setter AppendPolicies(std::vector<PolicyChoice>& policies,
                      absl::StatusOr<PolicyChoice> (*parse)(absl::string_view));
Flag AllocationFlag();

Flag FormFlag(OutputForm& form);

}  // namespace pagesim

#endif  // PAGESIM_CLI_GRID_FLAGS_H_
