// Weighted caching as a min-cost flow (Chrobak, Karloff, Payne and
// Vishwanathan). One frame serves the present reference. Each of the others is
// a unit of flow through time, which either idles or keeps a page through one
// of its gaps.

#include "theory/weights/flow_optimum.h"

#include <algorithm>
#include <cmath>
#include <vector>

#include "base/check.h"
#include "base/containers/index_lists.h"
#include "base/text.h"
#include "lemon/capacity_scaling.h"
#include "lemon/smart_graph.h"
#include "theory/weights/gaps.h"

namespace pagesim {
namespace {

// Sums of doubles would lose the small costs beside the large.
using FlowCost = __int128;

// LEMON's own map would hold so wide a type in a way that C++20 has dropped.
struct ArcCosts {
  FlowCost operator[](lemon::SmartDigraph::Arc arc) const {
    return by_id[static_cast<size_t>(lemon::SmartDigraph::id(arc))];
  }

  std::vector<FlowCost> by_id;
};

// For each gap, whether its page is kept.
std::vector<bool> ChooseGaps(const Problem& problem, const Gaps& gaps,
                             int spare_frames) {
  using Graph = lemon::SmartDigraph;
  Graph graph;
  for (size_t time = 0; time <= gaps.times; ++time) graph.addNode();
  const auto node = [](size_t time) {
    return Graph::nodeFromId(static_cast<int>(time));
  };
  for (const Gaps::Gap& gap : gaps.all)
    graph.addArc(node(gap.from + 1), node(gap.to));
  for (size_t time = 0; time < gaps.times; ++time)
    graph.addArc(node(time), node(time + 1));

  // Every path pays a toll for each moment. That changes no choice, and leaves
  // no arc negative, so that each unit takes one run of Dijkstra's algorithm.
  constexpr int kTollBits = 96;
  constexpr FlowCost kToll = FlowCost{1} << kTollBits;
  int bits = 0;
  std::frexp(problem.costs.empty() ? 1 : std::ranges::max(problem.costs),
             &bits);
  Graph::ArcMap<int> capacities(graph, spare_frames);
  ArcCosts costs{std::vector<FlowCost>(gaps.all.size() + gaps.times, kToll)};
  int arcs = 0;
  for (const Gaps::Gap& gap : gaps.all) {
    const Graph::Arc arc = Graph::arcFromId(arcs++);
    capacities[arc] = 1;
    costs.by_id[static_cast<size_t>(Graph::id(arc))] =
        kToll * (gap.to - gap.from - 1) -
        static_cast<FlowCost>(
            std::ldexp(problem.CostOf(gap.page), kTollBits - bits));
  }
  lemon::CapacityScaling<Graph, int, FlowCost> flow(graph);
  flow.upperMap(capacities)
      .costMap(costs)
      .stSupply(node(0), node(gaps.times), spare_frames);
  constexpr int kWithoutScaling = 1;
  PAGESIM_CHECK(flow.run(kWithoutScaling) == flow.OPTIMAL);

  std::vector<bool> is_kept(gaps.all.size());
  while (arcs-- > 0)
    is_kept[static_cast<size_t>(arcs)] = flow.flow(Graph::arcFromId(arcs)) > 0;
  return is_kept;
}

}  // namespace

absl::Status ServeByFlow(const Problem& problem, Ledger& ledger) {
  const Gaps gaps(problem);
  std::vector<bool> is_kept_after(gaps.times);
  if (problem.capacity > 1 && problem.capacity < problem.pages) {
    if (gaps.times > kMostFlowTimes ||
        gaps.times * problem.capacity > kMostFlowWork)
      return absl::ResourceExhaustedError(absl::StrCat(
          "the min-cost flow would pass its limit of ",
          WithCommas(kMostFlowTimes), " changes of page, or of ",
          WithCommas(kMostFlowWork), " for those times the frames"));
    const std::vector<bool> is_kept =
        ChooseGaps(problem, gaps, static_cast<int>(problem.capacity - 1));
    for (size_t i = 0; i < is_kept.size(); ++i)
      is_kept_after[gaps.all[i].from] = is_kept[i];
  }

  // A page that is not to be kept stays until its frame is needed.
  IndexLists<PageId> spare(problem.pages);
  size_t time = 0;
  for (Position at = 0; at < problem.length(); ++at) {
    const PageId page = problem.PageAt(at);
    if (spare.Contains(page)) spare.Remove(page);
    if (!ledger.HasRoomFor(page) && ledger.Lacks(page)) {
      ledger.Evict(spare.Front());
      spare.Remove(spare.Front());
    }
    if (ledger.Lacks(page)) ledger.Load(page);
    ledger.Serve(at);
    if (at + 1 < problem.length() && problem.PageAt(at + 1) == page) continue;
    if (!is_kept_after[time++]) spare.PushBack(page);
  }
  return absl::OkStatus();
}

}  // namespace pagesim
