#include "tests/theory/harness.h"

namespace pagesim {
namespace {

Problem Between(Problem problem, Position begin, Position end) {
  problem.references = problem.references.subspan(begin, end - begin);
  return problem;
}

RandomProblem& WithAnyCosts(RandomProblem& made, uint64_t seed) {
  if (seed % 3 == 1) made.AddCosts();
  if (seed % 3 == 2) made.AddMetric();
  return made;
}

TEST(Metric, IsTheShortestPaths) {
  const EdgeList graph = *EdgeList::Parse("a b 5\nb c 1\na hub 1\nhub c 1.5");
  const Metric metric = *Metric::OfGraph(graph, 3);
  EXPECT_EQ(metric.Between(PageId{0}, PageId{1}), 3.5);
  EXPECT_EQ(metric.Between(PageId{2}, PageId{0}), 2.5);
  EXPECT_EQ(Metric::OfGraph(*EdgeList::Parse("a b\nc d"), 3).status().message(),
            "no path joins the pages 'a' and 'c'");
  EXPECT_EQ(Metric::OfLine(NumberedPages(3, 10)).Between(PageId{2}, PageId{1}),
            10);
}

TEST(ShortestPath, EqualsTheBestOfAllOrdersInEachBlock) {
  for (uint64_t seed = 0; seed < 90; ++seed) {
    RandomProblem made(seed, 22, 6);
    Problem& problem = WithAnyCosts(made, seed).problem;
    problem.reorder = 1 + made.random.Below(6);
    double cost = 0;
    for (Position begin = 0; begin < problem.length();
         begin += problem.reorder) {
      std::vector<PageId> path;
      for (const Reference request :
           Between(problem, begin,
                   std::min(begin + problem.reorder, problem.length()))
               .references)
        path.push_back(request.page());
      std::sort(path.begin(), path.end() - 1);
      double least = 1e300;
      do {
        double length = 0;
        PageId last = begin == 0 ? kNoPage : problem.PageAt(begin - 1);
        for (const PageId page : path)
          length += page == last
                        ? 0
                        : problem.CostOf(page, std::exchange(last, page));
        least = std::min(least, length);
      } while (std::next_permutation(path.begin(), path.end() - 1));
      cost += least;
    }
    EXPECT_EQ(ServeAll(kShortestPath, problem).tally.cost, cost) << seed;
  }
}

TEST(SplitSegments, IsOptimalBetweenItsDivisions) {
  for (uint64_t seed = 0; seed < 30; ++seed) {
    RandomProblem made(seed, 90, 5);
    Problem& problem = made.problem;
    problem.reorder = 2 + seed % 2;
    const size_t segment = 4 * problem.reorder;
    problem.lookahead.size = 4 * segment + seed % 3;
    std::vector<Position> ends;
    for (Position at = 0; at + 2 * segment <= problem.length();
         at += 2 * segment) {
      const bool takes_second =
          PagesBetween(made.sequence, at + segment, at + 2 * segment).size() <
          PagesBetween(made.sequence, at, at + segment).size();
      ends.push_back(at + (takes_second ? segment : 0) + segment / 2);
    }
    ends.push_back(problem.length());
    const Served served = ServeAll(kSplitSegments, problem);
    double cost = 0;
    Position begin = 0;
    for (const Position end : ends) {
      EXPECT_EQ(
          *std::max_element(served.order.begin(),
                            served.order.begin() + static_cast<ptrdiff_t>(end)),
          end - 1);
      cost += BruteForce(Between(problem, begin, end))
                  .From(begin == 0 ? kNoPage
                                   : problem.PageAt(served.order[begin - 1]));
      begin = end;
    }
    EXPECT_EQ(served.tally.cost, cost) << seed;
  }
}

TEST(CheapestCycles, EqualsItsDefinition) {
  for (uint64_t seed = 0; seed < 45; ++seed) {
    RandomProblem made(seed, 60, 5);
    Problem& problem = WithAnyCosts(made, seed).problem;
    const size_t r = problem.reorder = 1 + made.random.Below(3);
    const size_t segment = 3 * r - 2;
    problem.lookahead.size = 6 * segment;
    double cost = 0;
    Position begin = 0;
    PageId held = kNoPage;
    for (Position group = 0; group + 3 * segment <= problem.length();
         group += 3 * segment) {
      std::set<std::pair<double, Position>> cycles;
      for (const Position at : {group, group + segment, group + 2 * segment}) {
        const PageId hub = problem.PageAt(at + r - 1);
        cycles.emplace(
            BruteForce(Between(problem, at, at + 2 * r - 1), hub).From(hub),
            at);
      }
      const auto [length, at] = *cycles.begin();
      cost += length + BruteForce(Between(problem, begin, at),
                                  problem.PageAt(at + r - 1))
                           .From(held);
      held = problem.PageAt(at + r - 1);
      begin = at + 2 * r - 1;
    }
    cost += BruteForce(Between(problem, begin, problem.length())).From(held);
    EXPECT_EQ(ServeAll(kCheapestCycles, problem).tally.cost, cost) << seed;
  }
}

Sequence Stretched(const Sequence& sequence, size_t times) {
  Sequence longer;
  for (const Reference reference : sequence)
    longer.insert(longer.end(), times, reference);
  return longer;
}

TEST(TightExamples, GreedyApproachesTwo) {
  constexpr size_t kL = 50;
  for (const size_t q : {1U, 20U}) {
    const Sequence sequence = Stretched(Loop(3, 6 * kL), q);
    const Problem problem{.references = sequence, .pages = 3, .reorder = 2 * q};
    EXPECT_EQ(ServeAll(kGreedy, problem).tally.loads, 6 * kL);
    EXPECT_EQ(ServeAll(kOptimum, problem).tally.loads, 3 * kL + 1);
  }
}

TEST(TightExamples, ShortestPathApproachesThree) {
  constexpr size_t kT = 50;
  for (const size_t q : {1U, 20U}) {
    const Sequence sequence = Stretched(Loop(2, 6 * kT + 3), q);
    const Problem problem{.references = sequence, .pages = 2, .reorder = 2 * q};
    EXPECT_EQ(ServeAll(kShortestPath, problem).tally.loads, 6 * kT + 3);
    EXPECT_EQ(ServeAll(kOptimum, problem).tally.loads, 2 * kT + 2);
  }
}

}  // namespace
}  // namespace pagesim
