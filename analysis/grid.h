// Which runs to make.

#ifndef PAGESIM_ANALYSIS_GRID_H_
#define PAGESIM_ANALYSIS_GRID_H_

#include <cstdint>
#include <string>
#include <vector>

#include "absl/functional/function_ref.h"
#include "absl/status/statusor.h"
#include "prefetch/lookahead.h"
#include "vm/run_config.h"

namespace pagesim {

using Note = absl::FunctionRef<void(const std::string&)>;

// What a grid needs to know of a trace.
struct TraceSize {
  size_t pages = 1;
  uint64_t page_size = 1;
  size_t processes = 1;
};

// Every combination of these is one run. A list that is empty gets a default.
struct Grid {
  static constexpr size_t kMostRuns = 1'000'000;

  // One whose `info` is null is an algorithm of theory/, for ModelRuns.
  std::vector<PolicyChoice> policies;
  std::vector<uint64_t> frames;
  std::vector<uint64_t> memory_bytes;  // In place of `frames`.
  std::vector<uint64_t> lookaheads;
  std::vector<PredictorChoice> predictors;
  std::vector<bool> prefetches;
  std::vector<uint64_t> reorders;  // For ModelRuns.

  LookaheadModel model = LookaheadModel::kStrong;
  uint64_t seed = 1;
  std::optional<Watermarks> watermarks;
  bool has_linux_watermarks = false;  // In place of `watermarks`.
  bool replaces_per_process = false;

  // Whether it has settings that do nothing without a lookahead.
  bool AsksForQueue() const;

  // What can be refused before a trace is read.
  absl::Status Validate() const;
  absl::Status CheckHasRun() const;

  // The runs for a trace, by size, policy, predictor, prefetch, then lookahead.
  // Combinations that a policy does not define are left out with a note, unless
  // all are.
  absl::StatusOr<std::vector<RunConfig>> Runs(const TraceSize& trace,
                                              Note note) const;
};

template <typename Item>
std::vector<Item> Or(const std::vector<Item>& given,
                     const std::vector<Item>& otherwise) {
  return given.empty() ? otherwise : given;
}

// Three sizes at which memory is short, so that the policy matters.
std::vector<uint64_t> TellingSizes(uint64_t pages);

// Says why runs were left out of a grid. If none was kept, that is an error.
absl::Status NoteLeftOut(std::span<const absl::Status> left_out, size_t kept,
                         Note note);

}  // namespace pagesim

#endif  // PAGESIM_ANALYSIS_GRID_H_
