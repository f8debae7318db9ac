#ifndef PAGESIM_THEORY_WORST_CASE_GAME_GRAPH_H_
#define PAGESIM_THEORY_WORST_CASE_GAME_GRAPH_H_

#include <algorithm>
#include <cstdint>
#include <numeric>
#include <utility>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "base/check.h"
#include "base/progress.h"
#include "theory/worst_case/cycle_ratio.h"
#include "theory/worst_case/policy_graph.h"
#include "theory/worst_case/worst_case.h"

namespace pagesim {

// A policy's graph, with the state of one of the rivals of rivals.h.
template <typename Rival>
class GameGraph {
 public:
  GameGraph(const WorstCaseSearch& search, Rival rival)
      : search_(search),
        policy_(search.run, search.pages),
        rival_(std::move(rival)),
        states_{{0, rival_.Start(), 0}} {}

  // False if it outgrows its memory.
  bool Build(ProgressPart progress) {
    for (size_t from = 0; from < states_.size(); ++from) {
      progress.Reach(from);
      const State state = states_[from];
      rival_.ForEachMove(state.rival,
                         PolicyGraph::Node(policy_.node(state.node)),
                         [&](RivalState rival, uint8_t rival_loads) {
                           AddEdges(state.node, rival, rival_loads);
                         });
      graph_.first_edge.push_back(static_cast<uint32_t>(graph_.edges.size()));
      if (bytes() > search_.memory_bytes || graph_.edges.size() > INT32_MAX)
        return false;
    }
    index_of_ = {};
    return true;
  }

  WorstCase Solve() {
    const Cycle cycle = CycleOfHighestRatio(graph_);
    PAGESIM_CHECK(!cycle.edges.empty());
    std::vector<uint32_t> path;
    for (uint32_t state = graph_.SourceOf(cycle.edges[0]); state != 0;
         state = graph_.SourceOf(path.back()))
      path.push_back(states_[state].first_edge_in);
    std::ranges::reverse(path);

    WorstCase worst{.prefix = {}, .cycle = {}, .states = states_.size()};
    std::vector<uint32_t> pages(search_.pages);
    std::iota(pages.begin(), pages.end(), 0);
    Follow(path, pages, worst.prefix);
    // A turn may leave the pages in each other's roles.
    const std::vector<uint32_t> at_start = pages;
    while (worst.cycle.empty() || pages != at_start) {
      Follow(cycle.edges, pages, worst.cycle);
      worst.loads += static_cast<uint64_t>(cycle.loads);
      worst.opt_loads += static_cast<uint64_t>(cycle.opt_loads);
    }
    return worst;
  }

 private:
  using RivalState = typename Rival::State;

  struct State {
    uint32_t node;
    RivalState rival;
    uint32_t first_edge_in;
  };

  void AddEdges(uint32_t node, RivalState rival, uint8_t rival_loads) {
    uint8_t tag = 0;
    for (const PolicyGraph::Edge& edge : policy_.EdgesOf(node)) {
      const RivalState renamed = Rival::Renamed(rival, edge.labels);
      const auto [entry, is_new] =
          index_of_.try_emplace({edge.to, renamed}, states_.size());
      if (is_new)
        states_.push_back(
            {edge.to, renamed, static_cast<uint32_t>(graph_.edges.size())});
      graph_.edges.push_back(
          {entry->second, policy_.node(node).loads, rival_loads, tag++});
    }
  }

  // Adds the references on `edges`. `pages` names each label, and is kept
  // current.
  void Follow(const std::vector<uint32_t>& edges, std::vector<uint32_t>& pages,
              std::vector<uint32_t>& requests) {
    for (const uint32_t edge : edges) {
      const uint32_t node = states_[graph_.SourceOf(edge)].node;
      if (policy_.node(node).serves)
        requests.push_back(pages[policy_.node(node).promise[0]]);
      const ShortList labels =
          policy_.EdgesOf(node)[graph_.edges[edge].tag].labels;
      const std::vector<uint32_t> before = pages;
      for (size_t label = 0; label < pages.size(); ++label)
        pages[labels[label]] = before[label];
    }
  }

  size_t bytes() const {
    return policy_.bytes() + rival_.bytes() +
           index_of_.capacity() * (sizeof(State) + 1) +
           states_.capacity() * (sizeof(State) + sizeof(uint32_t)) +
           graph_.edges.capacity() * sizeof(CostGraph::Edge);
  }

  const WorstCaseSearch& search_;
  PolicyGraph policy_;
  Rival rival_;
  CostGraph graph_;
  std::vector<State> states_;
  absl::flat_hash_map<std::pair<uint32_t, RivalState>, uint32_t> index_of_;
};

}  // namespace pagesim

#endif  // PAGESIM_THEORY_WORST_CASE_GAME_GRAPH_H_
