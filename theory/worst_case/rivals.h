// What a policy is measured against in the search for its worst case.
//
// ForEachMove calls `visit(state, loads)` for each way in which the rival can
// serve a node's reference. Renamed carries a state across an edge, where the
// policy's labels for the pages change.

#ifndef PAGESIM_THEORY_WORST_CASE_RIVALS_H_
#define PAGESIM_THEORY_WORST_CASE_RIVALS_H_

#include <bit>
#include <cstdint>
#include <utility>

#include "theory/worst_case/policy_graph.h"
#include "theory/worst_case/short_list.h"

namespace pagesim {

// Any offline algorithm. The adversary plays its moves too, so the highest
// ratio is the one to the optimum.
class OfflineRival {
 public:
  using State = uint32_t;  // A bit for each label that it holds.

  explicit OfflineRival(uint64_t frames) : frames_(frames) {}

  static State Start() { return 0; }
  static size_t bytes() { return 0; }

  void ForEachMove(State held, const PolicyGraph::Node& node, auto visit) {
    const State page = node.serves ? 1U << node.promise[0] : 0;
    if ((held & page) == page) return visit(held, 0);
    if (static_cast<uint64_t>(std::popcount(held)) < frames_)
      return visit(held | page, 1);
    for (State victims = VictimsOfMin(held, node.promise); victims != 0;
         victims &= victims - 1)
      visit((held & ~(1U << std::countr_zero(victims))) | page, 1);
  }

  static State Renamed(State held, ShortList labels) {
    State renamed = 0;
    for (size_t label = 0; label < labels.size(); ++label)
      renamed |= (held >> label & 1) << labels[label];
    return renamed;
  }

 private:
  // MIN evicts a page that is not promised, or else the one promised last.
  static State VictimsOfMin(State held, ShortList promise) {
    for (size_t place = 0; place < promise.size() && !std::has_single_bit(held);
         ++place)
      held &= ~(1U << promise[place]);
    return held;
  }

  uint64_t frames_;
};

// A second policy, with weak lookahead. It is promised each page as the first
// policy serves it, and so runs a few references behind. That makes no
// difference to the cost of a cycle.
class PolicyRival {
 public:
  // A node of its own graph, and its label for each of the first policy's.
  using State = std::pair<uint32_t, ShortList>;

  PolicyRival(const RunConfig& run, size_t pages)
      : graph_(run, pages), pages_(pages) {}

  State Start() const {
    State start;
    for (size_t label = 0; label < pages_; ++label) start.second.Append(label);
    return start;
  }
  size_t bytes() const { return graph_.bytes(); }

  void ForEachMove(State state, const PolicyGraph::Node& node, auto visit) {
    if (!node.serves) return visit(state, 0);
    const auto [own_node, labels] = state;
    const PolicyGraph::Edge edge =
        graph_.EdgeThatPromises(own_node, labels[node.promise[0]]);
    State next = {edge.to, {}};
    for (size_t label = 0; label < pages_; ++label)
      next.second.Append(edge.labels[labels[label]]);
    visit(next, graph_.node(own_node).loads);
  }

  static State Renamed(State state, ShortList labels) {
    State renamed = {state.first, {}};
    for (size_t label = 0; label < labels.size(); ++label)
      renamed.second.Append(state.second[labels.PlaceOf(label)]);
    return renamed;
  }

 private:
  PolicyGraph graph_;
  size_t pages_;
};

}  // namespace pagesim

#endif  // PAGESIM_THEORY_WORST_CASE_RIVALS_H_
