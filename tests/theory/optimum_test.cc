#include "tests/theory/harness.h"
#include "theory/search/planner.h"
#include "theory/weights/lower_bound.h"

namespace pagesim {
namespace {

TEST(Optimum, EqualsBruteForceWithOneFrame) {
  for (uint64_t seed = 0; seed < 150; ++seed) {
    RandomProblem its(seed, 24, 2 + seed % 5);
    its.problem.reorder = 1 + its.random.Below(7);
    if (seed % 3 == 1) its.AddCosts();
    if (seed % 3 == 2) its.AddMetric();
    EXPECT_EQ(ServeAll(kOptimum, its.problem).tally.cost,
              BruteForce(its.problem).From())
        << seed;
  }
}

TEST(Optimum, EqualsBruteForceWithMoreFramesOrWithSizes) {
  for (uint64_t seed = 0; seed < 120; ++seed) {
    RandomProblem its(seed, 18, 5);
    its.problem.capacity = 2 + its.random.Below(2);
    its.problem.reorder = 1 + its.random.Below(4);
    if (seed % 3 > 0) its.AddSizes();
    if (seed % 5 > 2) its.AddCosts();
    EXPECT_EQ(ServeAll(kOptimum, its.problem).tally.cost,
              BruteForce(its.problem).From())
        << seed;
  }
}

TEST(Optimum, ByFlowEqualsBruteForce) {
  for (uint64_t seed = 0; seed < 120; ++seed) {
    RandomProblem its(seed, 40, 6);
    its.problem.capacity = 1 + its.random.Below(7);
    its.AddCosts();
    for (double& cost : its.costs) cost *= seed % 4 == 0 ? 0.1 : 1;
    EXPECT_NEAR(ServeAll(kOptimum, its.problem).tally.cost,
                BruteForce(its.problem).From(), 1e-9)
        << seed;
  }
}

TEST(LowerBound, IsNeverAboveTheOptimumAndOftenAboveTheColdLoads) {
  int telling = 0;
  for (uint64_t seed = 0; seed < 100; ++seed) {
    RandomProblem its(seed, 30, 6);
    its.AddSizes();
    if (seed % 3 == 0) its.AddCosts();
    const double bound = LowerBoundOnCost(its.problem);
    EXPECT_LE(bound, BruteForce(its.problem).From() + 1e-9) << seed;
    telling += seed % 3 != 0 && bound > 7 ? 1 : 0;
  }
  EXPECT_GT(telling, 20);
}

TEST(LowerBound, IsExactForALoopThroughOneFrame) {
  const Sequence loop = Loop(3, 30);
  EXPECT_EQ(LowerBoundOnCost({loop, 3}), 30);
}

TEST(Optimum, ByFlowKeepsSmallCostsBesideALargeOne) {
  RandomProblem its(2, 3000, 9);
  its.AddCosts();
  its.sequence[0] = Reference(PageId{9}, false);
  const auto others_with = [&](double cost) {
    its.costs.resize(10);
    its.costs[9] = cost;
    return ServeAll(kOptimum, {its.sequence, 10, 4, {}, its.costs}).tally.cost -
           cost;
  };
  EXPECT_EQ(others_with(1e15), others_with(0));
}

}  // namespace
}  // namespace pagesim
