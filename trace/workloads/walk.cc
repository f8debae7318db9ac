#include <algorithm>
#include <memory>
#include <numeric>
#include <vector>

#include "absl/strings/numbers.h"
#include "base/status.h"
#include "base/text.h"
#include "trace/workloads/workload.h"

namespace pagesim {
namespace {

// The edges that leave a vertex.
struct Exits {
  void Add(uint32_t to, double weight) {
    if (weight == 0) return;
    totals.push_back(weight + (totals.empty() ? 0 : totals.back()));
    targets.push_back(to);
  }

  uint32_t Draw(Random& random) const {
    const auto chosen = std::upper_bound(totals.begin(), totals.end() - 1,
                                         random.Fraction() * totals.back());
    return targets[static_cast<size_t>(chosen - totals.begin())];
  }

  std::vector<double> totals;  // Of the weights so far.
  std::vector<uint32_t> targets;
};

absl::StatusOr<Workload> WalkAlong(const EdgeList& graph, bool both_ways) {
  std::vector<Exits> exits(graph.names.size());
  for (const auto& [from, to, weight] : graph.edges) {
    exits[from].Add(to, weight);
    if (both_ways && from != to) exits[to].Add(from, weight);
  }
  std::vector<uint64_t> pages(exits.size());
  bool has_names = false;
  for (size_t vertex = 0; vertex < exits.size(); ++vertex) {
    if (exits[vertex].targets.empty())
      return Error("no edge leaves ", Quoted(graph.names[vertex]),
                   "; give it one, if only to itself");
    has_names |= !absl::SimpleAtoi(graph.names[vertex], &pages[vertex]) ||
                 pages[vertex] == UINT64_MAX;
  }
  if (has_names) std::iota(pages.begin(), pages.end(), 0);
  return Workload{std::ranges::max(pages) + 1,
                  [exits = std::move(exits), pages, at = uint32_t{0}](
                      Random& random, std::span<uint64_t> out) mutable {
                    for (uint64_t& page : out)
                      page = pages[std::exchange(at, exits[at].Draw(random))];
                  },
                  has_names ? graph.names : std::vector<std::string>()};
}

}  // namespace

absl::StatusOr<Workload> WalkOn(const EdgeList& graph) {
  return WalkAlong(graph, /*both_ways=*/true);
}

absl::StatusOr<Workload> MarkovChainOn(const EdgeList& graph) {
  return WalkAlong(graph, /*both_ways=*/false);
}

}  // namespace pagesim
