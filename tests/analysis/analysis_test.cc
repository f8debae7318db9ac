#include <gtest/gtest.h>

#include <algorithm>
#include <numeric>

#include "analysis/grid.h"
#include "analysis/profile.h"
#include "analysis/sweep.h"
#include "tests/analysis/traces.h"
#include "tests/replacement/harness.h"

namespace pagesim {
namespace {

void IgnoreNote(const std::string& /*note*/) {}

// A trace of so many pages.
Trace PagesOf(uint32_t pages, uint64_t page_size = 4096) {
  std::vector<Access> accesses(pages);
  for (uint32_t page = 0; page < pages; ++page)
    accesses[page].page = VirtualPage{page};
  TraceLabels labels;
  labels.page_size = page_size;
  return Trace(accesses, labels);
}

TEST(Grid, LeavesOutUndefinedRunsUnlessAllAre) {
  Grid grid;
  grid.policies = {PolicyChoice::Parse("lru-blocked").value()};
  grid.frames = {3};
  grid.lookaheads = {2, 3};
  int notes = 0;
  EXPECT_EQ(
      grid.Runs(Instance(PagesOf(9)), [&](const std::string&) { ++notes; })
          .value()
          .size(),
      1U);
  EXPECT_EQ(notes, 1);
  grid.lookaheads = {3};
  EXPECT_FALSE(grid.CheckHasRun().ok());
}

TEST(Grid, TurnsMemoryIntoFramesAndLimitsItsSize) {
  Grid grid;
  grid.memory_bytes = {3 * 4096 + 5};
  EXPECT_EQ(grid.Runs(Instance(PagesOf(9)), IgnoreNote).value()[0].frames, 3U);
  EXPECT_FALSE(grid.Runs(Instance(PagesOf(9, 1 << 20)), IgnoreNote).ok());
  grid.memory_bytes.resize(1001, 4096);
  grid.lookaheads.resize(1000);
  EXPECT_FALSE(grid.Validate().ok());
}

TEST(Grid, ByItselfPicksSizesThatCauseEvictions) {
  for (uint32_t pages = 2; pages < 200; ++pages) {
    const RunList runs =
        Grid().Runs(Instance(PagesOf(pages)), IgnoreNote).value();
    ASSERT_GT(runs.size(), 0U);
    for (size_t i = 0; i < runs.size(); ++i)
      ASSERT_TRUE(runs[i].RunConfig::Validate().ok() && runs[i].frames < pages)
          << pages;
  }
}

TEST(Sweep, EqualsSingleRunsOnAnyNumberOfThreads) {
  const Sequence sequence = RandomSequence(1, 3000, 30);
  const Trace trace = TraceOf(sequence);
  std::vector<RunConfig> runs;
  for (const std::string& policy : PolicyNames()) {
    for (const uint64_t lookahead : {0U, 3U})
      runs.push_back(Config(policy, 8, lookahead));
  }
  for (const size_t threads : {1U, 5U}) {
    const Sweep sweep =
        RunSweep("t", Instance(trace), RunList::Of(runs), {}, threads).value();
    for (size_t i = 0; i < runs.size(); ++i) {
      EXPECT_EQ(sweep.runs[i].paging, CountsOf(sequence, runs[i]));
      EXPECT_EQ(sweep.runs[i].config.lookahead.size, runs[i].lookahead.size);
    }
  }
}

TEST(Sweep, AWarmUpChangesStateButNoCount) {
  const Sequence sequence = RandomSequence(2, 1000, 30);
  const std::vector<RunConfig> runs = {Config("lru", 8)};
  const RunResult rest = RunSweep("t", Instance(TraceOf(sequence)),
                                  RunList::Of(runs), {{.warmup = 400}}, 1)
                             .value()
                             .runs[0];
  const PagingCounts start =
      CountsOf({sequence.begin(), sequence.begin() + 400}, runs[0]);
  EXPECT_EQ(rest.paging.references, 600U);
  EXPECT_EQ(rest.paging.faults + start.faults,
            CountsOf(sequence, runs[0]).faults);
  EXPECT_FALSE(RunSweep("t", Instance(TraceOf(sequence)), RunList::Of(runs),
                        {{.warmup = 1000}}, 1)
                   .ok());
}

// Long enough for the stack to renumber its times.
TEST(Profile, ReuseDistancesGiveLrusHitsAtEverySize) {
  const Sequence sequence = RandomSequence(3, 20'000, 90);
  const Profile profile = ProfileOf(TraceOf(sequence), {}).value();
  uint64_t hits = 0;
  for (size_t frames = 1; frames <= profile.pages; ++frames) {
    hits += profile.reuse_distances[frames - 1];
    ASSERT_EQ(hits, CountsOf(sequence, Config("lru", frames)).hits());
  }
}

TEST(Profile, WindowSpansEqualTheDefinition) {
  const Sequence sequence = RandomSequence(4, 500, 12);
  const Profile profile = ProfileOf(TraceOf(sequence), {0, 1, 5, 99}).value();
  ASSERT_EQ(profile.windows.size(), 4U);
  for (const WindowSpans& spans : profile.windows) {
    std::vector<uint64_t> all(sequence.size());
    for (Position now = 0; now < all.size(); ++now)
      all[now] = WindowEnd(sequence, now, {spans.lookahead}) - now;
    std::ranges::sort(all);
    EXPECT_EQ(spans.median, all[249]);
    EXPECT_EQ(spans.longest, all.back());
  }
  EXPECT_EQ(ProfileOf(TraceOf(Sequence(200'001, sequence[0])), {1})
                .value()
                .windows[0]
                .median,
            100'001U);
}

}  // namespace
}  // namespace pagesim
