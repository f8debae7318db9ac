#include "tests/theory/harness.h"
#include "theory/search/planner.h"
#include "theory/weights/lower_bound.h"

namespace pagesim {
namespace {

TEST(Optimum, EqualsBruteForceWithOneFrame) {
  for (uint64_t seed = 0; seed < 150; ++seed) {
    RandomProblem made(seed, 24, 2 + seed % 5);
    made.problem.reorder = 1 + made.random.Below(7);
    if (seed % 3 == 1) made.AddCosts();
    if (seed % 3 == 2) made.AddMetric();
    EXPECT_EQ(ServeAll(kOptimum, made.problem).tally.cost,
              BruteForce(made.problem).From())
        << seed;
  }
}

TEST(Optimum, EqualsBruteForceWithMoreFramesOrWithSizes) {
  for (uint64_t seed = 0; seed < 120; ++seed) {
    RandomProblem made(seed, 18, 5);
    made.problem.capacity = 2 + made.random.Below(2);
    made.problem.reorder = 1 + made.random.Below(4);
    if (seed % 3 > 0) made.AddSizes();
    if (seed % 5 > 2) made.AddCosts();
    EXPECT_EQ(ServeAll(kOptimum, made.problem).tally.cost,
              BruteForce(made.problem).From())
        << seed;
  }
}

TEST(Optimum, ByFlowEqualsBruteForce) {
  for (uint64_t seed = 0; seed < 120; ++seed) {
    RandomProblem made(seed, 40, 6);
    made.problem.capacity = 1 + made.random.Below(7);
    made.AddCosts();
    for (double& cost : made.costs) cost *= seed % 4 == 0 ? 0.1 : 1;
    EXPECT_NEAR(ServeAll(kOptimum, made.problem).tally.cost,
                BruteForce(made.problem).From(), 1e-9)
        << seed;
  }
}

TEST(LowerBound, IsNeverAboveTheOptimumAndOftenAboveTheColdLoads) {
  int telling = 0;
  for (uint64_t seed = 0; seed < 100; ++seed) {
    RandomProblem made(seed, 30, 6);
    made.AddSizes();
    if (seed % 3 == 0) made.AddCosts();
    const double bound = LowerBoundOnCost(made.problem);
    EXPECT_LE(bound, BruteForce(made.problem).From() + 1e-9) << seed;
    telling += seed % 3 != 0 && bound > 7 ? 1 : 0;
  }
  EXPECT_GT(telling, 20);
}

TEST(LowerBound, IsExactForALoopThroughOneFrame) {
  const Sequence loop = Loop(3, 30);
  EXPECT_EQ(LowerBoundOnCost({loop, 3}), 30);
}

TEST(Optimum, ByFlowKeepsSmallCostsBesideALargeOne) {
  RandomProblem made(2, 3000, 9);
  made.AddCosts();
  made.sequence[0] = Reference(PageId{9}, false);
  const auto others_with = [&](double cost) {
    made.costs.resize(10);
    made.costs[9] = cost;
    return ServeAll(kOptimum, {made.sequence, 10, 4, {}, made.costs})
               .tally.cost -
           cost;
  };
  EXPECT_EQ(others_with(1e15), others_with(0));
}

}  // namespace
}  // namespace pagesim
