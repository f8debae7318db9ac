#include "theory/worst_case/worst_case.h"

#include <numeric>

#include "base/random.h"
#include "gmock/gmock.h"
#include "gtest/gtest.h"
#include "tests/replacement/harness.h"
#include "theory/bounds/bounds.h"
#include "theory/worst_case/policy_graph.h"

namespace pagesim {
namespace {

RunConfig Under(LookaheadModel model, RunConfig config) {
  config.lookahead.model = model;
  return config;
}

// The loads that 12 more turns of a cycle add, once it has settled.
uint64_t LoadsOfTurns(const std::vector<uint32_t>& prefix,
                      const std::vector<uint32_t>& cycle,
                      const RunConfig& config) {
  const auto loads = [&](int turns) {
    Sequence sequence;
    for (int turn = 0; turn <= turns; ++turn) {
      for (const uint32_t page : turn == 0 ? prefix : cycle)
        sequence.emplace_back(PageId{page}, false);
    }
    return CountsOf(sequence, config).loads();
  };
  return loads(24) - loads(12);
}

// It also replays the witness.
double ExactRatio(const RunConfig& config, uint64_t pages,
                  uint64_t opt_frames = 0) {
  if (opt_frames == 0) opt_frames = config.frames;
  const WorstCase worst = FindWorstCase({config, pages, opt_frames}).value();
  EXPECT_EQ(LoadsOfTurns(worst.prefix, worst.cycle, config), 12 * worst.loads)
      << config.Key();
  EXPECT_EQ(LoadsOfTurns(worst.prefix, worst.cycle, Config("opt", opt_frames)),
            12 * worst.opt_loads)
      << config.Key();
  return static_cast<double>(worst.loads) /
         static_cast<double>(worst.opt_loads);
}

TEST(WorstCase, GivesTheKnownRatiosAndSettlesTheOpenOnes) {
  for (uint64_t k = 2; k <= 5; ++k) {
    for (uint64_t l = 0; l + 2 <= k; ++l) {
      EXPECT_EQ(ExactRatio(Config("lru", k, l), k + 1), k - l);
      EXPECT_EQ(ExactRatio(Config("fifo", k, l), k + 1), k);
      EXPECT_EQ(ExactRatio(Config("lru-blocked", k, l), k + 1),
                l == 0 ? k : k - l + 1);
    }
  }
}

TEST(WorstCase, FifoWithLookaheadIsNoBetterOnAWitnessFoundElsewhere) {
  const std::vector<uint32_t> prefix = {0, 1, 2, 3, 1, 0, 2, 1, 0, 2};
  const std::vector<uint32_t> cycle = {3, 0, 2, 3, 0, 1, 2, 0, 1,
                                       2, 0, 3, 1, 0, 3, 1, 0, 2};
  EXPECT_EQ(LoadsOfTurns(prefix, cycle, Config("fifo", 3, 1)),
            3 * LoadsOfTurns(prefix, cycle, Config("opt", 3)));
}

TEST(WorstCase, MeetsTheBoundsOfTheOtherModels) {
  for (uint64_t h = 1; h <= 3; ++h) {
    EXPECT_DOUBLE_EQ(ExactRatio(Config("lru", 3), 4, h),
                     PagingBounds({3, h, {}})[0].value);
    for (uint64_t l = 1; l <= (h == 3 ? 2 : 1); ++l) {
      const RunConfig natural =
          Under(LookaheadModel::kNatural, Config("lru", 3, l));
      EXPECT_DOUBLE_EQ(ExactRatio(natural, 4 + l, h),
                       PagingBounds({3, h, natural.lookahead})[0].value);
    }
  }
  EXPECT_EQ(ExactRatio(Under(LookaheadModel::kWeak, Config("lru", 3, 3)), 4),
            3);
  EXPECT_EQ(ExactRatio(Config("lru", 3, 2), 4), 1);
  EXPECT_EQ(ExactRatio(Config("mru", 3), 4), INFINITY);
}

// Koutsoupias and Papadimitriou prove that weak lookahead is worth at most l+1.
TEST(WorstCase, ComparesTwoPoliciesOnAWitnessThatReplays) {
  for (const char* policy : {"lru", "fifo", "clock"}) {
    for (uint64_t l = 0; l <= 2; ++l) {
      const WorstCaseSearch search = {.run = Config(policy, 3),
                                      .pages = 4,
                                      .opt_frames = 3,
                                      .rival = Config("lru", 3).policy,
                                      .rival_lookahead = l};
      const WorstCase worst = FindWorstCase(search).value();
      EXPECT_EQ(LoadsOfTurns(worst.prefix, worst.cycle, search.run),
                12 * worst.loads);
      EXPECT_EQ(LoadsOfTurns(worst.prefix, worst.cycle,
                             Under(LookaheadModel::kWeak, Config("lru", 3, l))),
                12 * worst.opt_loads);
      if (policy == std::string("lru")) {
        EXPECT_EQ(worst.loads, (l + 1) * worst.opt_loads);
      }
    }
  }
}

TEST(WorstCase, GivesTheKnownRatiosAgainstADiffuseAdversary) {
  const auto ratio = [](uint64_t k, uint64_t pages, double most_chance) {
    return FindDiffuseRatio({Config("lru", k), pages, k}, most_chance)
        ->ratio.value_or(0);
  };
  EXPECT_NEAR(ratio(2, 4, 0.25), 1.417, 0.001);
  EXPECT_NEAR(ratio(2, 20, 0.25), 1.529, 0.001);
  EXPECT_NEAR(ratio(2, 60, 1.0 / 16), 1.220, 0.001);
  // It is then the usual adversary.
  EXPECT_NEAR(ratio(3, 5, 1), 3, 0.001);
}

TEST(WorstCase, RefusesByName) {
  const auto refusal = [](const WorstCaseSearch& search) {
    return std::string(FindWorstCase(search).status().message());
  };
  EXPECT_THAT(refusal({Config("lfu", 3), 4, 3}),
              testing::HasSubstr("lfu has unbounded state"));
  EXPECT_THAT(refusal({Config("lru", 13, 10), 14, 13}),
              testing::HasSubstr("memory limit"));
  EXPECT_THAT(refusal({Config("clock", 5, 2), 7, 5, 100'000}),
              testing::HasSubstr("memory limit"));
}

// The search is exact only if equal descriptions mean equal futures.
void ExpectAWalkToCostWhatARunDoes(const RunConfig& config, size_t pages) {
  PolicyGraph graph(config, pages);
  for (size_t node = 0; node < graph.size(); ++node) {
    graph.EdgesOf(node);
    ASSERT_LT(graph.size(), 1'000'000U);
  }
  Random random(1);
  std::vector<uint32_t> names(pages);
  std::iota(names.begin(), names.end(), 0);
  Sequence sequence;
  std::vector<uint64_t> loads;
  for (size_t node = 0; sequence.size() < 1500;) {
    if (graph.node(node).serves) {
      sequence.emplace_back(PageId{names[graph.node(node).promise[0]]}, false);
      loads.push_back(graph.node(node).loads);
    }
    const PolicyGraph::Edge& edge =
        graph.EdgesOf(node)[random.Below(graph.EdgesOf(node).size())];
    const std::vector<uint32_t> before = names;
    for (size_t label = 0; label < pages; ++label)
      names[edge.labels[label]] = before[label];
    node = edge.to;
  }
  Trial run(sequence, config);
  std::vector<PageId> memory;
  for (Position now = 0; now < 1300; ++now) {
    ASSERT_EQ(std::ranges::count(memory, sequence[now].page()), 1 - loads[now])
        << config.Key() << " at " << now;
    memory = run.Step();
  }
}

TEST(PolicyGraph, PredictsEveryPolicyThatSaysItsStateIsFinite) {
  for (const PolicyInfo* policy : AllPolicies()) {
    if (!policy->has_finite_state) continue;
    const std::string name =
        policy->name == std::string("aging") ? "aging:bits=2" : policy->name;
    ExpectAWalkToCostWhatARunDoes(Config(name, 3, 0), 5);
    ExpectAWalkToCostWhatARunDoes(Config(name, 3, 1), 4);
    ExpectAWalkToCostWhatARunDoes(
        Under(LookaheadModel::kWeak, Config(name, 3, 1)), 4);
  }
  ExpectAWalkToCostWhatARunDoes(Config("lru-blocked", 4, 3), 6);
  ExpectAWalkToCostWhatARunDoes(Config("arbitrary-min", 2, 3), 5);
  ExpectAWalkToCostWhatARunDoes(
      Under(LookaheadModel::kNatural, Config("fifo", 3, 1)), 5);
}

}  // namespace
}  // namespace pagesim
