#include "tests/theory/harness.h"

namespace pagesim {
namespace {

std::vector<PageSet> NaiveOfma(const RandomProblem& made) {
  const Problem& problem = made.problem;
  std::vector<PageSet> memories;
  std::vector<PageId> held;  // The least recently used first.
  for (Position now = 0; now < problem.length(); ++now) {
    const PageId page = problem.PageAt(now);
    std::erase(held, page);
    if (!problem.IsTooLarge(page)) held.push_back(page);
    if (SizeOfAll(problem, {held.begin(), held.end()}) > problem.capacity) {
      std::vector<PageId> needed_last = held;
      std::ranges::stable_sort(needed_last, std::greater(), [&](PageId other) {
        return NextUse(made.sequence, now + 1, other);
      });
      std::map<int, int> taken;
      for (const PageId other : needed_last) {
        if (taken[std::ilogb(problem.SizeOf(other))]++ < 2)
          std::erase(held, other);
      }
    }
    memories.emplace_back(held.begin(), held.end());
  }
  return memories;
}

// After each request, memory may be any of its pages and the requested one.
double LeastCostWithBypassing(const Problem& problem) {
  std::map<PageSet, double> least = {{{}, 0}};
  for (const Reference reference : problem.references) {
    std::map<PageSet, double> next;
    for (const auto& [memory, so_far] : least) {
      PageSet all = memory;
      const double cost = so_far + (all.insert(reference.page()).second
                                        ? problem.WeightOf(reference.page())
                                        : 0);
      for (uint32_t bits = 0; bits < 1U << all.size(); ++bits) {
        PageSet kept;
        size_t place = 0;
        for (const PageId page : all) {
          if ((bits >> place++ & 1) != 0) kept.insert(page);
        }
        if (SizeOfAll(problem, kept) > problem.capacity) continue;
        double& best = next.try_emplace(kept, cost).first->second;
        best = std::min(best, cost);
      }
    }
    least = next;
  }
  double best = INFINITY;
  for (const auto& [memory, cost] : least) best = std::min(best, cost);
  return best;
}

TEST(Ofma, EqualsItsDefinition) {
  for (uint64_t seed = 0; seed < 60; ++seed) {
    RandomProblem made(seed, 100, 12);
    for (size_t page = 0; page < 12; ++page)
      made.sizes.push_back(1 + made.random.Below(1 + seed % 15));
    made.problem.sizes = made.sizes;
    made.problem.capacity = 3 + made.random.Below(30);
    EXPECT_EQ(ServeAll(kOfma, made.problem).memories, NaiveOfma(made)) << seed;
  }
  EXPECT_EQ(ServeAll(kOfma, {Loop(4, 12), 4, 3}).tally.faults, 8);
}

TEST(BypassingOptimum, EqualsAnExhaustiveSearch) {
  for (uint64_t seed = 0; seed < 36; ++seed) {
    RandomProblem made(seed, 20, 5);
    made.problem.capacity = 1 + seed % 3;
    if (seed % 4 > 1) made.AddSizes();
    if (seed % 5 > 2) made.AddCosts();
    EXPECT_EQ(MeanCost(kBypassingOptimum, made.problem, 1),
              LeastCostWithBypassing(made.problem))
        << seed;
  }
}

}  // namespace
}  // namespace pagesim
