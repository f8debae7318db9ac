#include "tests/theory/harness.h"

namespace pagesim {
namespace {

using Edges = std::set<std::pair<PageId, PageId>>;

size_t DistanceFrom(PageSet reached, PageId page, const Edges& edges) {
  for (size_t distance = 0; distance < 20; ++distance) {
    if (reached.contains(page)) return distance;
    const PageSet before = reached;
    for (const auto& [a, b] : edges) {
      if (before.contains(a) || before.contains(b)) reached.insert({a, b});
    }
  }
  return SIZE_MAX;
}

std::vector<PageSet> NaiveFar(const Problem& problem, Edges edges,
                              bool learns) {
  std::vector<PageId> recency;
  PageSet marked;
  std::vector<PageSet> memories;
  for (Position now = 0; now < problem.length(); ++now) {
    const PageId page = problem.PageAt(now);
    if (learns && now > 0) edges.emplace(problem.PageAt(now - 1), page);
    const bool needs_frame =
        std::erase(recency, page) == 0 && recency.size() == problem.capacity;
    if (needs_frame && marked.size() == problem.capacity) marked.clear();
    marked.insert(page);
    if (needs_frame)
      recency.erase(std::ranges::max_element(recency, {}, [&](PageId other) {
        return DistanceFrom(marked, other, edges);
      }));
    recency.push_back(page);
    memories.emplace_back(recency.begin(), recency.end());
  }
  return memories;
}

TEST(Far, EqualsItsDefinitionOnEachKindOfGraph) {
  for (uint64_t seed = 0; seed < 40; ++seed) {
    SCOPED_TRACE(seed);
    RandomProblem made(seed, 50, 12);
    Problem& problem = made.problem;
    problem.capacity = 1 + made.random.Below(8);
    EXPECT_EQ(ServeAll(kOnlineFar, problem).memories,
              NaiveFar(problem, {}, true));
    Edges edges;
    for (Position at = 1; at < problem.length(); ++at)
      edges.emplace(problem.PageAt(at - 1), problem.PageAt(at));
    EXPECT_EQ(ServeAll(kFar, problem).memories,
              NaiveFar(problem, edges, false));

    // Sparse, in pieces, and with vertices that are never requested.
    EdgeList graph{std::vector<std::string>(15), {}};
    for (edges.clear(); graph.edges.size() < 16;) {
      const auto from = static_cast<uint32_t>(made.random.Below(15));
      const auto to = static_cast<uint32_t>(made.random.Below(15));
      graph.edges.push_back({from, to});
      edges.emplace(PageId{from}, PageId{to});
    }
    problem.graph = &graph;
    EXPECT_EQ(ServeAll(kFar, problem).memories,
              NaiveFar(problem, edges, false));
  }
}

// LRU faults on every request. FAR goes halfway round at each fault, so that a
// phase has about log k of them.
TEST(Far, DoesWellOnACycle) {
  const Sequence loop = Loop(33, 3200);
  const uint64_t loads = ServeAll(kFar, {loop, 33, 32}).tally.loads;
  EXPECT_LE(loads, 33 + 100 * 6);
  EXPECT_GE(loads, 100 * 4);
}

}  // namespace
}  // namespace pagesim
