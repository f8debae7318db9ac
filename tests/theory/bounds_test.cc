#include "tests/theory/harness.h"
#include "theory/adversary/adversary.h"
#include "theory/bounds/model_bounds.h"
#include "theory/model_run.h"

namespace pagesim {
namespace {

double UsualCost(const Algorithm& algorithm, const Problem& problem) {
  return MeanCost(algorithm, problem, algorithm.is_randomised ? 10 : 1);
}

// Both sides start empty, so the additive constant can be small.
void ExpectUpperBounds(std::span<const Bound> bounds, const Problem& problem,
                       uint64_t opt_capacity, double constant) {
  Problem smaller = problem;
  smaller.capacity = opt_capacity;
  const double least = ServeAll(kOptimum, smaller).tally.cost;
  for (const Bound& bound : bounds) {
    if (bound.kind == Bound::Kind::kLower ||
        (bound.kind == Bound::Kind::kUpper) != problem.sizes.empty())
      continue;
    const double cost = UsualCost(*AlgorithmNamed(bound.subject), problem);
    EXPECT_LE(cost, bound.value * least + constant)
        << bound.subject << ", " << bound.source;
    EXPECT_TRUE(cost >= least || opt_capacity < problem.capacity)
        << bound.subject;
  }
}

TEST(UpperBounds, HoldForOneFrame) {
  for (uint64_t seed = 0; seed < 36; ++seed) {
    SCOPED_TRACE(seed);
    RandomProblem made(seed, 200, 2 + seed % 4);
    if (seed % 3 == 1) made.AddCosts();
    if (seed % 3 == 2) made.AddMetric();
    made.problem.reorder = 1 + made.random.Below(4);
    made.problem.lookahead.size =
        8 * made.problem.reorder * (1 + made.random.Below(4));
    ExpectUpperBounds(
        ReorderingBounds({1, 1, made.problem.lookahead}, made.problem.reorder,
                         made.problem.has_costs(), seed % 3 == 2),
        made.problem, 1, made.problem.has_costs() ? 10 : 0);
  }
}

TEST(UpperBounds, HoldForReordering) {
  for (uint64_t seed = 0; seed < 30; ++seed) {
    SCOPED_TRACE(seed);
    RandomProblem made(seed, 90, 5);
    Problem& problem = made.problem;
    problem.capacity = 2 + made.random.Below(3);
    if (seed % 5 == 0)
      std::ranges::copy(Loop(static_cast<uint32_t>(problem.capacity + 1), 90),
                        made.sequence.begin());
    problem.reorder = 1 + made.random.Below(8);
    problem.lookahead.size = made.random.Below(4);
    const uint64_t fewer = problem.capacity - seed % 2;
    ExpectUpperBounds(
        ReorderingBounds({problem.capacity, fewer, problem.lookahead},
                         problem.reorder, false, false),
        problem, fewer, 0);
  }
}

TEST(UpperBounds, HoldForWeightsAndSizes) {
  for (uint64_t seed = 0; seed < 30; ++seed) {
    SCOPED_TRACE(seed);
    RandomProblem made(seed, 80, 6);
    Problem& problem = made.problem;
    problem.capacity = 2 + made.random.Below(4);
    made.AddCosts();
    ExpectUpperBounds(
        WeightBounds({problem.capacity, problem.capacity - seed % 2, {}}),
        problem, problem.capacity - seed % 2, 0);
    made.AddSizes();
    const uint64_t k = problem.capacity;
    EXPECT_LE(UsualCost(kLandlord, problem),
              static_cast<double>(k) * UsualCost(kOptimum, problem));
    for (size_t page = 0; page < problem.pages; ++page)
      made.costs[page] =
          seed % 3 == 0 ? 1 : static_cast<double>(made.sizes[page]);
    ExpectUpperBounds(WeightBounds({k, k, {}}), problem, k, 0);
    problem.reorder = 3;
    ExpectUpperBounds(ReorderingBounds({k, k, {}}, 3, false, false), problem, k,
                      0);
  }
}

TEST(UpperBounds, HoldOnAccessGraphs) {
  for (uint64_t seed = 0; seed < 20; ++seed) {
    RandomProblem made(seed, 200, 7);
    const uint64_t k = made.problem.capacity = 1 + seed % 6;
    ExpectUpperBounds(AccessGraphBounds({k, k, {}}), made.problem, k, 0);
  }
}

// The report's Table 1, for l+1 = n^2/20 and n^2/100.
TEST(ListBounds, MatchTheReportsTable) {
  const std::vector<Bound> wide = ListBounds(20, {19, LookaheadModel::kWeak});
  const std::vector<Bound> narrow = ListBounds(30, {8, LookaheadModel::kWeak});
  EXPECT_NEAR(wide[1].value, 1.83, 0.01);
  EXPECT_NEAR(wide[2].value, 1.54, 0.01);
  EXPECT_NEAR(narrow[1].value, 1.93, 0.01);
  EXPECT_NEAR(narrow[2].value, 1.75, 0.01);
  EXPECT_NEAR(ListBounds(10000, {9999})[2].value, 15.0 / 8, 0.001);
}

TEST(WeightedAdversary, ForcesTheRatioOfTheorem17) {
  for (const char* policy : {"lru", "fifo", "marking", "balance", "landlord"}) {
    for (const auto& [lookahead, pages, ratio] :
         {std::tuple{0U, 5U, 4}, {3U, 8U, 4}, {3U, 6U, 2}, {7U, 12U, 4}}) {
      if (lookahead >= 4 && !NamesOnlyAnAlgorithm(policy)) continue;
      const GameResult result =
          Play({.adversary = Adversary::kWeighted,
                .run = {ContenderNamed(policy), 4, {lookahead}},
                .opt_frames = 4,
                .references = 200 * (lookahead + 2),
                .pages = pages})
              .value();
      EXPECT_EQ(result.bound.value, ratio);
      EXPECT_GE(result.loads.mean, 200) << policy;
      EXPECT_GE(result.loads.mean / result.opt_loads.mean, ratio * 0.97)
          << policy << lookahead;
    }
  }
}

}  // namespace
}  // namespace pagesim
