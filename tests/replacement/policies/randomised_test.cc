// Each algorithm is written once here, from the paper, as a Plan: what a
// request loads, and what it may evict. That gives the legal moves and the
// exact mean.

#include <gtest/gtest.h>

#include <algorithm>

#include "tests/replacement/random_choices.h"

namespace pagesim {
namespace {

using Planner = std::function<Plan(Position, const PageSet&)>;

Planner RandomPlanner(const Sequence& sequence, const RunConfig& config,
                      const Frees& /*frees*/) {
  return [=](Position now, const PageSet& memory) {
    PageSet outside =
        Without(memory, WindowAt(sequence, now, config.lookahead));
    if (outside.empty() && !memory.empty()) {
      outside = {std::ranges::max(memory, {}, [&](PageId page) {
        return NextUse(sequence, now, page);
      })};
    }
    return Plan{Without({sequence[now].page()}, memory), outside};
  };
}

Plan LoadWindow(const PageSet& window, const PageSet& memory) {
  return {Without(window, memory), Without(memory, window)};
}

Planner RandomBlockedPlanner(const Sequence& sequence, const RunConfig& config,
                             const Frees& /*frees*/) {
  Position start = 0;
  std::set<Position> starts;
  for (; start < sequence.size();
       start = WindowEnd(sequence, start, config.lookahead))
    starts.insert(start);
  return [=](Position now, const PageSet& memory) {
    return starts.contains(now)
               ? LoadWindow(WindowAt(sequence, now, config.lookahead), memory)
               : Plan();
  };
}

Planner MarkingPlanner(const Sequence& sequence, const RunConfig& config,
                       const Frees& frees) {
  // Phases depend on the sequence alone: each ends once k living pages are
  // marked.
  std::vector<PageSet> marked_before;
  PageSet marked;
  std::set<Position> openings = {0};
  for (const Reference request : sequence) {
    for (const PageId page : FreedAt(frees, marked_before.size()))
      marked.erase(page);
    if (marked.size() == config.frames && !marked.contains(request.page())) {
      marked.clear();
      openings.insert(marked_before.size());
    }
    marked_before.push_back(marked);
    marked.insert(request.page());
  }
  return [=](Position now, const PageSet& memory) {
    if (openings.contains(now))
      return LoadWindow(WindowAt(sequence, now, config.lookahead), memory);
    return Plan{Without({sequence[now].page()}, memory),
                Without(memory, marked_before[now])};
  };
}

struct Algorithm {
  const char* name;
  Planner (*planner)(const Sequence&, const RunConfig&, const Frees&);
};

void PrintTo(const Algorithm& algorithm, std::ostream* out) {
  *out << algorithm.name;
}

class Randomised : public testing::TestWithParam<Algorithm> {};
INSTANTIATE_TEST_SUITE_P(Policies, Randomised,
                         testing::Values(Algorithm{"random", RandomPlanner},
                                         Algorithm{"random-blocked",
                                                   RandomBlockedPlanner},
                                         Algorithm{"marking", MarkingPlanner}));

TEST_P(Randomised, MakesOnlyLegalMoves) {
  ForEachCase(GetParam().name, [](Sequence sequence, const RunConfig& config) {
    const Frees frees =
        config.seed / 2 % 2 == 0 ? AddFrees(config.seed, sequence) : Frees();
    const Planner planner = GetParam().planner(sequence, config, frees);
    const std::vector<Change> changes = ChangesOf(sequence, config, frees);
    for (Position now = 0; now < sequence.size(); ++now) {
      const Plan plan = planner(now, changes[now].before);
      ASSERT_EQ(changes[now].loaded, plan.load) << "request " << now;
      ASSERT_TRUE(std::ranges::includes(plan.may_evict, changes[now].evicted))
          << "request " << now;
    }
  });
}

// One run's loads have a deviation below 3, so the margin is four standard
// errors.
TEST_P(Randomised, HasTheExactMeanCost) {
  for (uint64_t lookahead = 0; lookahead <= 3; ++lookahead) {
    Sequence sequence = RandomSequence(lookahead, 50, 7);
    const Frees frees =
        lookahead % 2 == 0 ? AddFrees(lookahead, sequence) : Frees();
    const RunConfig config = Config(GetParam().name, 4, lookahead);
    EXPECT_NEAR(
        MeanLoads(sequence, config, 1600, frees),
        ExpectedLoads(sequence, 4, GetParam().planner(sequence, config, frees),
                      frees),
        0.3);
  }
}

TEST_P(Randomised, ChoosesUniformly) {
  const Sequence sequence = Reads({0, 1, 2, 3, 4, 5, 6, 2, 7, 0});
  for (const uint64_t lookahead : {0U, 2U}) {
    const RunConfig config = Config(GetParam().name, 6, lookahead);
    const Plan plan = GetParam().planner(sequence, config, {})(
        6, PagesBetween(sequence, 0, 6));
    ASSERT_EQ(plan.may_evict.size(), lookahead == 0 ? 6U : 5U);
    ExpectUniformVictims(sequence, config, 6, plan.may_evict, plan.load.size());
  }
}

TEST(LoadingAhead, TakesAsMuchOfANaturalWindowAsFits) {
  for (uint64_t seed = 1; seed <= 60; ++seed) {
    const Sequence sequence = RandomSequence(seed, 100, 9);
    RunConfig config = Config(seed % 2 == 0 ? "marking" : "random-blocked", 5,
                              1 + seed % 3, seed);
    config.lookahead.model =
        seed % 4 < 2 ? LookaheadModel::kNatural : LookaheadModel::kResource;
    const std::vector<Change> changes = ChangesOf(sequence, config);
    for (Position now = 0, next = 0; now < sequence.size(); ++now) {
      PageSet wanted = {sequence[now].page()};
      if (now == next) {
        const Position end =
            WindowEnd(sequence, now, config.lookahead, changes[now].before, 5);
        const Position phase_end =
            WindowEnd(sequence, now, {5}) -
            (PagesBetween(sequence, now, sequence.size()).size() > 5 ? 1 : 0);
        wanted = PagesBetween(sequence, now, std::min(end, phase_end));
        next = seed % 2 == 0 ? phase_end : std::min(end, phase_end);
      }
      ASSERT_EQ(changes[now].loaded, Without(wanted, changes[now].before))
          << config.Key() << " at " << now;
    }
  }
}

TEST(RandomBlocked, IsRandomWithoutLookahead) {
  const Sequence sequence = RandomSequence(1, 2000, 20);
  EXPECT_EQ(CountsOf(sequence, Config("random-blocked", 7)),
            CountsOf(sequence, Config("random", 7)));
}

}  // namespace
}  // namespace pagesim
