#include "cli/grid_flags.h"

#include <array>

#include "absl/strings/match.h"
#include "cli/console.h"
#include "course/plugin/policy_file.h"

namespace pagesim {
namespace {

absl::Status SetWatermarks(absl::string_view text, Grid& grid) {
  grid.has_linux_watermarks = absl::EqualsIgnoreCase(text, "linux");
  if (grid.has_linux_watermarks) return absl::OkStatus();
  const std::vector<absl::string_view> parts = absl::StrSplit(text, ',');
  if (parts.size() != 2)
    return Error("expected LOW,HIGH or 'linux', not ", Quoted(text));
  PAGESIM_ASSIGN_OR_RETURN(const uint64_t low,
                           ParseCount(parts[0], 0, Watermarks::kMost));
  PAGESIM_ASSIGN_OR_RETURN(const uint64_t high,
                           ParseCount(parts[1], 0, Watermarks::kMost));
  if (high < low) return Error("HIGH must be at least LOW");
  grid.watermarks = {low, high};
  return absl::OkStatus();
}

}  // namespace

absl::StatusOr<PolicyChoice> ParsePolicy(absl::string_view spec) {
  return LoadPolicy(spec, SayLines);
}

Flags GridFlags(Grid& grid) {
  return {
      {"policy", "A,B,...",
       "those of 'pagesim policies', or files such as ./mine.c (run's default: "
       "fifo,lru,opt)",
       AppendParsed(grid.policies, ParsePolicy)},
      {"frames", "N,...",
       "sizes of fast memory (default: some that suit the trace)",
       AppendParsed(grid.frames, CountIn(1))},
      {"memory", "BYTES,...", "the same in bytes, such as 64MiB",
       AppendParsed(grid.memory_bytes, ParseBytes)},
      {"lookahead", "L,...",
       "how far the policy sees (default: 0, but with --predictor or "
       "--prefetch half the frames, up to 64)",
       AppendParsed(grid.lookaheads, CountIn(0))},
      {"lookahead-model", "NAME",
       "strong: the next L distinct pages (default); weak: the next L "
       "references",
       SetParsed(grid.model, OneOf<LookaheadModel>(kLookaheadModelNames))},
      {"predictor", "A,B,...",
       "what fills the lookahead: oracle (default), noisy, readahead, stride "
       "or markov; see 'pagesim policies'",
       AppendParsed(grid.predictors, PredictorChoice::Parse)},
      {"prefetch", "on|off,...",
       "also load the lookahead's pages ahead (default: off)",
       AppendParsed(grid.prefetches, OneOf<bool>(kOffAndOn))},
      {"watermarks", "LOW,HIGH|linux",
       "once LOW frames or fewer are free, evict until more than HIGH are "
       "(default: evict on demand)",
       [&grid](absl::string_view text) { return SetWatermarks(text, grid); }},
      {"replacement", "SCOPE",
       "global, or per-process in equal shares of the frames (default: global)",
       SetParsed(grid.replaces_per_process,
                 OneOf<bool>(std::array{"global", "per-process"}))},
      {"seed", "N", "for all that is random (default: 1)",
       SetParsed(grid.seed, CountIn(0))},
  };
}

}  // namespace pagesim
