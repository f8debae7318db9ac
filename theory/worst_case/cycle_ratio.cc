// A cycle beats the ratio p/q just if its edges sum to more than 0 under the
// weight q*loads - p*opt_loads. So we look for such a cycle by Bellman and
// Ford's method, take its ratio, and look again (Dinkelbach's method). When the
// longest paths settle, they prove that there is none.

#include "theory/worst_case/cycle_ratio.h"

#include <algorithm>
#include <utility>

namespace pagesim {
namespace {

constexpr uint32_t kNoEdge = UINT32_MAX;

// The last step of the longest path found to a node.
struct Arrival {
  uint32_t from = 0;
  uint32_t edge = kNoEdge;
};

// Any cycle among the arrivals is positive. Keeps the best in `best`, and
// returns whether there was one.
bool TakeCycles(const CostGraph& graph, const std::vector<Arrival>& arrivals,
                Cycle& best) {
  bool found = false;
  std::vector<uint32_t> walk_of(graph.nodes(), kNoEdge);
  for (uint32_t start = 0; start < graph.nodes(); ++start) {
    uint32_t node = start;
    for (; walk_of[node] == kNoEdge && arrivals[node].edge != kNoEdge;
         node = arrivals[node].from)
      walk_of[node] = start;
    if (walk_of[node] != start) continue;
    Cycle cycle{{}, 0, 0};
    for (uint32_t at = node; at != node || cycle.edges.empty();
         at = arrivals[at].from) {
      cycle.edges.push_back(arrivals[at].edge);
      cycle.loads += graph.edges[arrivals[at].edge].loads;
      cycle.opt_loads += graph.edges[arrivals[at].edge].opt_loads;
    }
    std::ranges::reverse(cycle.edges);
    if (cycle.loads * best.opt_loads > best.loads * cycle.opt_loads)
      best = std::move(cycle);
    found = true;
  }
  return found;
}

bool Improve(const CostGraph& graph, Cycle& best) {
  std::vector<int64_t> longest(graph.nodes());
  std::vector<Arrival> arrivals(graph.nodes());
  std::vector<bool> has_grown(graph.nodes(), true);
  for (bool any_grew = true; std::exchange(any_grew, false);) {
    for (uint32_t node = 0; node < graph.nodes(); ++node) {
      if (!has_grown[node]) continue;
      has_grown[node] = false;
      for (uint32_t index = graph.first_edge[node];
           index < graph.first_edge[node + 1]; ++index) {
        const CostGraph::Edge& edge = graph.edges[index];
        const int64_t length = longest[node] + best.opt_loads * edge.loads -
                               best.loads * edge.opt_loads;
        if (length <= longest[edge.to]) continue;
        longest[edge.to] = length;
        arrivals[edge.to] = {node, index};
        has_grown[edge.to] = any_grew = true;
      }
    }
    if (TakeCycles(graph, arrivals, best)) return true;
  }
  return false;
}

}  // namespace

uint32_t CostGraph::SourceOf(uint32_t edge) const {
  return static_cast<uint32_t>(std::ranges::upper_bound(first_edge, edge) -
                               first_edge.begin() - 1);
}

Cycle CycleOfHighestRatio(const CostGraph& graph) {
  Cycle best;
  while (best.opt_loads > 0 && Improve(graph, best)) {
  }
  return best;
}

}  // namespace pagesim
