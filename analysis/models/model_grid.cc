#include "analysis/models/model_grid.h"

#include "base/status.h"
#include "base/text.h"

namespace pagesim {
namespace {

std::vector<PolicyChoice> UsualContenders(const Grid& grid,
                                          const Instance& instance) {
  std::vector<std::string> names = {"lru", "balance", "landlord", "opt"};
  if (instance.cost_model() == CostModel::kMetric) {
    names = {"lru", "greedy", "shortest-path"};
  } else if (!grid.reorders.empty()) {
    names = {"lru", "greedy-lru"};
    if (instance.has_graph()) names.emplace_back("far");
  } else if (instance.has_graph()) {
    names = {"lru", "far", "opt"};
  }
  std::vector<PolicyChoice> policies;
  std::ranges::transform(names, std::back_inserter(policies), ContenderNamed);
  return policies;
}

// A run for each size of memory, with no policy yet.
absl::StatusOr<std::vector<ModelRun>> Memories(Grid grid,
                                               const Instance& instance) {
  if (grid.frames.empty() && grid.memory_bytes.empty()) {
    if (instance.has_sizes()) {
      for (const uint64_t bytes : TellingSizes(instance.total_size())) {
        if (bytes > instance.largest_size()) grid.memory_bytes.push_back(bytes);
      }
      if (grid.memory_bytes.empty())
        grid.memory_bytes = {(instance.largest_size() + instance.total_size()) /
                             2};
    } else {
      grid.frames = TellingSizes(instance.cost_model() == CostModel::kMetric
                                     ? 1
                                     : instance.trace().pages().size());
    }
  }
  std::vector<ModelRun> runs;
  runs.reserve(grid.frames.size() + grid.memory_bytes.size());
  for (const uint64_t frames : grid.frames)
    runs.push_back({{}, instance.InFrames(frames)});
  for (const uint64_t bytes : grid.memory_bytes) {
    if (bytes < instance.smallest_size())
      return Error("--memory: ", Counted(bytes, "byte"),
                   " cannot hold a page of ",
                   WithCommas(instance.smallest_size()));
    runs.push_back({.policy = {},
                    .problem = instance.InBytes(bytes),
                    .frames = bytes / instance.smallest_size()});
    if (instance.cost_model()) runs.back().memory = bytes;
  }
  return runs;
}

void NoteTooLarge(const Problem& problem, Note note) {
  const auto count = static_cast<uint64_t>(std::ranges::count_if(
      problem.sizes, [&](uint64_t size) { return size > problem.capacity; }));
  if (count > 0)
    note(absl::StrCat(Counted(count, "page"), " cannot fit in ",
                      Counted(problem.capacity, "byte"),
                      ", and will fault at each request"));
}

}  // namespace

absl::StatusOr<std::vector<ModelRun>> ModelRuns(const Grid& grid,
                                                const Instance& instance,
                                                Note note) {
  PAGESIM_ASSIGN_OR_RETURN(const std::vector<ModelRun> memories,
                           Memories(grid, instance));
  std::vector<ModelRun> runs;
  std::vector<absl::Status> left_out;
  for (ModelRun run : memories) {
    run.problem.seed = grid.seed;
    for (const uint64_t reorder : Or(grid.reorders, {1})) {
      run.problem.reorder = reorder;
      if (!grid.reorders.empty()) run.reorder = reorder;
      for (const PolicyChoice& policy :
           Or(grid.policies, UsualContenders(grid, instance))) {
        run.policy = policy;
        for (const uint64_t lookahead : Or(grid.lookaheads, {0})) {
          run.problem.lookahead = {lookahead, grid.model};
          if (absl::Status status = run.Validate(); status.ok()) {
            runs.push_back(run);
          } else {
            left_out.push_back(std::move(status));
          }
        }
      }
    }
  }
  PAGESIM_RETURN_IF_ERROR(NoteLeftOut(left_out, runs.size(), note));
  for (const ModelRun& run : memories) NoteTooLarge(run.problem, note);
  const auto uses_weights = [](const ModelRun& run) {
    return run.algorithm() == &kBalance || run.algorithm() == &kLandlord;
  };
  if (!instance.cost_model() && std::ranges::any_of(runs, uses_weights))
    note(
        "all pages have one size and cost; give --cost-model or --cost-column "
        "to read theirs");
  if (instance.has_sizes() && !grid.frames.empty())
    note(
        "with --frames, each page takes one; give --memory for sizes to count");
  return runs;
}

}  // namespace pagesim
