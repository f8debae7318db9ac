#include <cmath>

#include "gmock/gmock.h"
#include "tests/theory/harness.h"
#include "theory/markov/chain.h"
#include "theory/markov/online_optimum.h"
#include "theory/markov/zero_sum_game.h"

namespace pagesim {
namespace {

// A chain, and a walk that follows it.
struct Walk {
  Walk(size_t pages, size_t frames, size_t length,
       const std::function<double(uint32_t, uint32_t)>& weight) {
    graph.names.resize(pages);
    for (uint32_t from = 0; from < pages; ++from) {
      for (uint32_t to = 0; to < pages; ++to) {
        if (weight(from, to) > 0)
          graph.edges.push_back({from, to, weight(from, to)});
      }
    }
    problem = {
        .references = {}, .pages = pages, .capacity = frames, .graph = &graph};
    Random random(7);
    for (uint32_t page = 0; sequence.size() < length;) {
      // Weights are whole numbers up to 10.
      const auto next = static_cast<uint32_t>(random.Below(pages));
      if (static_cast<double>(random.Below(10)) < weight(page, next))
        sequence.emplace_back(PageId{page = next}, false);
    }
    problem.references = sequence;
  }

  MarkovChain Chain() const { return MarkovChain::Of(problem).value(); }
  double BestRate() const {
    return OnlineOptimum::Of(Chain(), problem.capacity, problem.search_steps)
        ->fault_rate();
  }
  double RateOf(const Algorithm& algorithm) const {
    return MeanCost(algorithm, problem, 1) /
           static_cast<double>(sequence.size());
  }

  EdgeList graph;
  Sequence sequence;
  Problem problem;
};

TEST(MarkovPaging, BothPoliciesHaveTheKnownRates) {
  const Walk independent(3, 2, 20'000, [](uint32_t, uint32_t to) {
    return std::array{5, 3, 2}[to];
  });
  const Walk ring(6, 3, 20'000, [](uint32_t from, uint32_t to) {
    return (from + 1) % 6 == to || (to + 1) % 6 == from ? 10 : 0;
  });
  EXPECT_NEAR(independent.BestRate(), 0.24, 1e-6);
  EXPECT_NEAR(ring.BestRate(), 1.0 / 3, 1e-6);
  for (const Algorithm* policy : {&kMarkovOptimum, &kDominatingDistribution}) {
    EXPECT_NEAR(independent.RateOf(*policy), 0.24, 0.012) << policy->name;
    EXPECT_NEAR(ring.RateOf(*policy), 1.0 / 3, 0.012) << policy->name;
  }
}

Walk RandomWalk(uint64_t seed, size_t pages, size_t frames, size_t length) {
  return {pages, frames, length, [=](uint32_t from, uint32_t to) {
            const uint64_t drawn =
                Random(seed * 100 + from * pages + to).Below(20);
            return static_cast<double>(to == (from + 1) % pages ? 1 + drawn / 2
                                       : drawn < 10             ? drawn
                                                                : 0);
          }};
}

// With three pages and two frames, a policy is one choice for each requested
// page and missing page. So all policies can be tried.
TEST(MarkovPaging, NoFixedRuleBeatsTheOnlineOptimum) {
  for (uint64_t seed = 0; seed < 8; ++seed) {
    const Walk walk = RandomWalk(seed, 3, 2, 0);
    const MarkovChain chain = walk.Chain();
    double least = 1;
    for (size_t rule = 0; rule < 8; ++rule) {
      std::array<double, 9> chances = {0, 1};  // By last page and missing one.
      double rate = 0;
      for (int step = 0; step < 1500; ++step) {
        std::array<double, 9> next = {};
        rate = 0;
        for (size_t state = 0; state < 9; ++state) {
          next[state] += chances[state] / 2;
          for (size_t page = 0; page < 3; ++page) {
            const double chance =
                chances[state] * chain.Chance(state / 3, page);
            const bool faults = page == state % 3;
            const size_t victim = (page + 1 + (rule >> page & 1)) % 3;
            next[page * 3 + (faults ? victim : state % 3)] += chance / 2;
            rate += faults ? chance : 0;
          }
        }
        chances = next;
      }
      least = std::min(least, rate);
    }
    EXPECT_NEAR(walk.BestRate(), least, 1e-5) << seed;
  }
}

// The factor of 2 is that of Pabbaraju and Vakilian.
TEST(MarkovPaging, TheDominatingDistributionIsWithinTwiceTheOptimum) {
  for (uint64_t seed = 0; seed < 4; ++seed) {
    const Walk walk = RandomWalk(seed, 6, 2 + seed % 3, 5000);
    EXPECT_NEAR(walk.RateOf(kMarkovOptimum), walk.BestRate(), 0.025);
    EXPECT_THAT(walk.RateOf(kDominatingDistribution) / walk.BestRate(),
                testing::AllOf(testing::Gt(0.9), testing::Lt(2)));
  }
}

TEST(HittingOrder, SolvesTheEquationsOfTheFirstStep) {
  const MarkovChain chain = RandomWalk(1, 6, 2, 0).Chain();
  const HittingOrder order(chain);
  for (size_t from = 2; from < 6; ++from) {
    double chance = chain.Chance(from, 0);
    for (size_t to = 2; to < 6; ++to)
      chance += chain.Chance(from, to) * order.ChanceOfFirst(to, 0, 1);
    EXPECT_NEAR(order.ChanceOfFirst(from, 0, 1), chance, 1e-9);
  }
}

// Rock, paper and scissors, where the stake between the first two is tripled.
TEST(ZeroSumGame, FindsTheOnlyBestStrategy) {
  EXPECT_THAT(
      BestMixedStrategy(std::array{.5, .8, .4, .2, .5, .6, .6, .4, .5}, 3)
          .value(),
      testing::Pointwise(testing::DoubleNear(1e-9), {0.2, 0.2, 0.6}));
}

}  // namespace
}  // namespace pagesim
