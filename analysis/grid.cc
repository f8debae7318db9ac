#include "analysis/grid.h"

#include <algorithm>
#include <bit>

#include "base/status.h"
#include "base/text.h"

namespace pagesim {
namespace {

absl::StatusOr<std::vector<uint64_t>> Sizes(const Grid& grid, size_t pages,
                                            uint64_t page_size) {
  std::vector<uint64_t> sizes = grid.frames;
  for (const uint64_t bytes : grid.memory_bytes) {
    if (bytes < page_size)
      return Error("--memory: ", Counted(bytes, "byte"),
                   " cannot hold a page of ", WithCommas(page_size));
    sizes.push_back(bytes / page_size);
  }
  return sizes.empty() ? TellingSizes(pages) : sizes;
}

// Adds the runs that differ from `run` only in their queue.
void AddQueues(const Grid& grid, RunConfig run, std::vector<RunConfig>& runs) {
  constexpr uint64_t kTwoReadaheadWindows = 64;
  const uint64_t fitting = std::clamp<uint64_t>(run.frames / run.shares / 2, 1,
                                                kTwoReadaheadWindows);
  for (const PredictorChoice& predictor :
       Or(grid.predictors, {PredictorChoice()})) {
    run.predictor = predictor;
    for (const bool prefetch : Or(grid.prefetches, {false})) {
      run.prefetch = prefetch;
      for (const uint64_t lookahead :
           Or(grid.lookaheads, {grid.AsksForQueue() ? fitting : 0})) {
        run.lookahead.size = lookahead;
        runs.push_back(run);
      }
    }
  }
}

std::vector<RunConfig> Combinations(const Grid& grid, const TraceSize& trace,
                                    const std::vector<uint64_t>& sizes) {
  // A user who gave only a trace also sees LRU looking half a memory ahead.
  const bool is_first_look = grid.policies.empty() && grid.frames.empty() &&
                             grid.memory_bytes.empty() &&
                             grid.lookaheads.empty() && !grid.AsksForQueue();
  const std::vector<PolicyChoice> policies =
      Or(grid.policies, PoliciesNamed({"fifo", "lru", "opt"}));
  std::vector<RunConfig> runs;
  RunConfig run{.policy = {},
                .lookahead = {0, grid.model},
                .seed = grid.seed,
                .watermarks = grid.watermarks,
                .shares = grid.replaces_per_process ? trace.processes : 1};
  for (const uint64_t frames : sizes) {
    run.frames = frames;
    if (grid.has_linux_watermarks)
      run.watermarks =
          Watermarks::OfLinux(frames / run.shares, trace.page_size);
    for (const PolicyChoice& policy : policies) {
      run.policy = policy;
      AddQueues(grid, run, runs);
      if (is_first_look && policy.arguments.label() == "lru" &&
          frames / run.shares > 1) {
        runs.emplace_back(run).lookahead.size = frames / run.shares / 2;
      }
    }
  }
  return runs;
}

}  // namespace

std::vector<uint64_t> TellingSizes(uint64_t pages) {
  const uint64_t round = std::bit_floor(pages);
  std::vector<uint64_t> sizes =
      pages >= 64
          ? std::vector{round / 16, round / 8, round / 4}
          : std::vector{(pages + 3) / 4, (pages + 1) / 2, (3 * pages + 1) / 4};
  sizes.erase(std::unique(sizes.begin(), sizes.end()), sizes.end());
  return sizes;
}

absl::Status NoteLeftOut(std::span<const absl::Status> left_out, size_t kept,
                         Note note) {
  if (kept == 0) return left_out.front();
  constexpr size_t kMostNotes = 5;
  for (const absl::Status& why :
       left_out.first(std::min(left_out.size(), kMostNotes)))
    note(absl::StrCat("left out a run: ", why.message()));
  if (left_out.size() > kMostNotes)
    note(absl::StrCat("left out ",
                      Counted(left_out.size() - kMostNotes, "more such run")));
  return absl::OkStatus();
}

bool Grid::AsksForQueue() const {
  return !predictors.empty() || std::ranges::count(prefetches, true) > 0;
}

absl::Status Grid::Validate() const {
  if (!frames.empty() && !memory_bytes.empty())
    return Error("give --frames or --memory, not both");
  double runs = 1;
  for (const size_t choices :
       {policies.size(), frames.size(), memory_bytes.size(), lookaheads.size(),
        predictors.size(), prefetches.size(), reorders.size()}) {
    runs *= static_cast<double>(std::max<size_t>(choices, 1));
  }
  if (runs > kMostRuns)
    return Error("the grid has more than ", WithCommas(kMostRuns),
                 " runs, which is the limit");
  return absl::OkStatus();
}

absl::Status Grid::CheckHasRun() const {
  // The rest depend on the trace's size, page size or processes.
  if (frames.empty() || has_linux_watermarks || replaces_per_process)
    return absl::OkStatus();
  return Runs({}, [](const std::string&) {}).status();
}

absl::StatusOr<std::vector<RunConfig>> Grid::Runs(const TraceSize& trace,
                                                  Note note) const {
  PAGESIM_ASSIGN_OR_RETURN(const std::vector<uint64_t> sizes,
                           Sizes(*this, trace.pages, trace.page_size));
  std::vector<RunConfig> runs = Combinations(*this, trace, sizes);
  std::vector<absl::Status> left_out;
  std::erase_if(runs, [&](const RunConfig& run) {
    const absl::Status status = run.Validate();
    if (!status.ok())
      left_out.push_back(has_linux_watermarks
                             ? At("with Linux's watermarks", status)
                             : status);
    return !status.ok();
  });
  PAGESIM_RETURN_IF_ERROR(NoteLeftOut(left_out, runs.size(), note));
  return runs;
}

}  // namespace pagesim
