#include "report/steps/explanation.h"

#include <gmock/gmock.h>

#include <set>

#include "tests/replacement/harness.h"
#include "vm/replay.h"

namespace pagesim {
namespace {

Trace TraceOfSequence(const Sequence& sequence) {
  std::vector<Access> accesses;
  for (const Reference reference : sequence)
    accesses.push_back(
        {VirtualPage{Index(reference.page())}, {}, reference.is_write()});
  return Trace(accesses);
}

class EveryExplanation : public testing::TestWithParam<std::string> {};

TEST_P(EveryExplanation, HasTheCountsOfARunThatNobodyWatches) {
  for (uint64_t seed = 1; seed <= 12; ++seed) {
    RunConfig config = Config(GetParam(), 2 + seed % 4, seed % 6, seed);
    config.lookahead.model = static_cast<LookaheadModel>(seed / 2 % 4);
    if (seed > 8) config = WithFullerQueue(config);
    if (!config.Validate().ok()) continue;
    const Trace trace = TraceOfSequence(RandomSequence(seed, 90, 9));
    const Explanation explanation =
        Explain(trace, config, {.machine = MachineConfig()}).value();
    PagingCounts told;
    for (const Explanation::Step& step : explanation.steps) {
      told.prefetches += step.loaded.size() - (step.faulted ? 1 : 0);
      told.evictions += step.victims.size();
      for (const Explanation::Victim& victim : step.victims) {
        told.writebacks += victim.was_dirty ? 1 : 0;
        EXPECT_THAT(victim.reason,
                    testing::Not(testing::AnyOf(testing::HasSubstr("{"),
                                                testing::IsEmpty())));
      }
      EXPECT_EQ(step.memory[Index(step.frame)], step.reference.page());
    }
    const PagingCounts counts = CountPaging(trace, config).value();
    EXPECT_EQ(explanation.faults(), counts.faults) << seed;
    EXPECT_EQ(told.prefetches, counts.prefetches) << seed;
    EXPECT_EQ(told.evictions, counts.evictions) << seed;
    EXPECT_EQ(told.writebacks, counts.writebacks - counts.early_writebacks)
        << seed;
  }
}

TEST_P(EveryExplanation, ListsEveryResidentPageIfItListsAny) {
  const Trace trace = TraceOfSequence(RandomSequence(3, 150, 12));
  const Explanation explanation =
      Explain(trace, Config(GetParam(), 5, 2)).value();
  for (const Explanation::Step& step : explanation.steps) {
    std::set<PageId> listed = {kNoPage};
    for (const PolicyState::Line& line : step.state.lines)
      listed.insert(line.pages.begin(), line.pages.end());
    for (const PageId page : step.memory)
      ASSERT_TRUE(step.state.lines.empty() || listed.contains(page))
          << step.time;
  }
}

// The player tells a student so.
TEST_P(EveryExplanation, EvictsTheFirstPageOfItsOrderThatIsOutsideTheWindow) {
  for (uint64_t seed = 1; seed <= 6; ++seed) {
    const Trace trace = TraceOfSequence(RandomSequence(seed, 120, 9));
    const Explanation explanation =
        Explain(trace, Config(GetParam(), 5, seed % 3)).value();
    for (size_t at = 1; at < explanation.steps.size(); ++at) {
      const PolicyState& before = explanation.steps[at - 1].state;
      const Explanation::Step& step = explanation.steps[at];
      const auto order =
          std::ranges::find(before.lines, "order", &PolicyState::Line::name);
      if (order == before.lines.end() || before.hand != kNoFrame ||
          step.victims.empty())
        continue;
      const auto first = std::ranges::find_if(order->pages, [&](PageId page) {
        return std::ranges::count(step.window, page) == 0;
      });
      ASSERT_EQ(step.victims[0].page, *first) << seed << " at " << step.time;
    }
  }
}

INSTANTIATE_TEST_SUITE_P(Registry, EveryExplanation,
                         testing::ValuesIn(PolicyNames()));

TEST(Explanation, StartsAnywhereInTheStateThatItWouldHaveReached) {
  const Trace trace = TraceOfSequence(RandomSequence(1, 200, 9));
  const Explanation whole = Explain(trace, Config("lru", 4, 2)).value();
  const Explanation part =
      Explain(trace, Config("lru", 4, 2), {.from = 150, .steps = 20}).value();
  ASSERT_EQ(part.steps.size(), 20U);
  for (const Explanation::Step& step : part.steps) {
    EXPECT_EQ(step.memory, whole.steps[step.time - 1].memory);
    EXPECT_EQ(step.window, whole.steps[step.time - 1].window);
    EXPECT_EQ(step.state.lines[0].pages,
              whole.steps[step.time - 1].state.lines[0].pages);
  }
}

TEST(Explanation, ShowsLruInOrderOfLastUseThoughTheWindowSetsFramesAside) {
  const Trace trace = TraceOfSequence(RandomSequence(2, 200, 8));
  std::vector<PageId> by_use;
  const Explanation explanation = Explain(trace, Config("lru", 5, 3)).value();
  for (const Explanation::Step& step : explanation.steps) {
    std::erase(by_use, step.reference.page());
    by_use.push_back(step.reference.page());
    for (const Explanation::Victim& victim : step.victims)
      std::erase(by_use, victim.page);
    ASSERT_EQ(step.state.lines[0].pages, by_use) << step.time;
  }
}

}  // namespace
}  // namespace pagesim
