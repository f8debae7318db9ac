#include "analysis/curve.h"

#include <gtest/gtest.h>

#include <algorithm>

#include "tests/analysis/traces.h"
#include "tests/replacement/harness.h"
#include "trace/workloads/generator.h"

namespace pagesim {
namespace {

ReplayOptions NoMmu(uint64_t warmup = 0) { return {{std::nullopt, warmup}}; }

void ExpectStacksEqualReplays(const Sequence& sequence, uint64_t warmup) {
  const Trace trace = TraceOf(sequence);
  std::vector<RunConfig> runs;
  for (uint64_t frames = 1; frames <= trace.pages().size() + 2; ++frames) {
    runs.push_back(Config("lru", frames));
    runs.push_back(Config("opt", frames));
  }
  const Curve curve =
      DrawCurve("t", Instance(trace), RunList::Of(runs), NoMmu(warmup), 1)
          .value();
  ASSERT_EQ(curve.stacks.size(), 2U);
  for (size_t i = 0; i < runs.size(); ++i) {
    PagingCounts replayed = CountPaging(trace, runs[i], warmup).value();
    if (warmup > 0 && runs[i].policy.arguments.label() == "opt")
      replayed.writebacks = 0;
    ASSERT_EQ(curve.sweep.runs[i].paging, replayed) << runs[i].Key();
  }
}

TEST(Curve, EqualsReplaysAtEverySizeForLruAndOpt) {
  for (uint64_t seed = 0; seed < 60 && !HasFailure(); ++seed) {
    SCOPED_TRACE(seed);
    ExpectStacksEqualReplays(RandomSequence(seed, 1 + seed * 9, 1 + seed % 37),
                             seed % 4 == 3 ? seed : 0);
  }
  ExpectStacksEqualReplays(RandomSequence(1, 6000, 150), 0);
  ExpectStacksEqualReplays(Loop(70, 300), 0);
}

TEST(Curve, FindsBeladysAnomaly) {
  const Trace trace = TraceOf(Reads({1, 2, 3, 4, 1, 2, 5, 1, 2, 3, 4, 5}));
  std::vector<RunConfig> runs;
  for (const uint64_t frames : {5U, 4U, 3U, 2U})
    runs.insert(runs.end(), {Config("fifo", frames), Config("lru", frames)});
  const Curve curve =
      DrawCurve("t", Instance(trace), RunList::Of(runs), NoMmu(), 1).value();
  ASSERT_EQ(curve.series[0].anomalies.size(), 1U);
  EXPECT_EQ(runs[curve.series[0].anomalies[0]].frames, 4U);
  EXPECT_TRUE(curve.series[1].anomalies.empty());
}

TEST(Curve, SpreadsSizesFromOneFrameToAllPages) {
  EXPECT_EQ(SpreadOfSizes(1, 4, 24), (std::vector<uint64_t>{1, 2, 3, 4}));
  EXPECT_EQ(SpreadOfSizes(1, 1000, 4),
            (std::vector<uint64_t>{1, 10, 100, 1000}));
  for (const size_t pages : {1U, 49U, 300U, 1U << 28}) {
    const std::vector<uint64_t> sizes = SpreadOfSizes(1, pages, 24);
    EXPECT_EQ(sizes.size(), std::min<size_t>(pages, 24));
    EXPECT_EQ(std::ranges::adjacent_find(sizes, std::greater_equal()),
              sizes.end());
    EXPECT_EQ(sizes.back(), pages);
  }
}

TEST(Curve, AnEstimateIsCloseAndExactAtARateOfOne) {
  TraceBuilder builder;
  ASSERT_TRUE(Generator::Make({.workloads = {"zipf:pages=20k:alpha=0.7"},
                               .references = 150'000})
                  .value()
                  .Run(builder)
                  .ok());
  const Trace trace = std::move(builder).Finish({}).value();
  const std::vector<RunConfig> runs = {Config("lru", 2000),
                                       Config("fifo", 8000, 4000)};
  const Curve exact =
      DrawCurve("t", Instance(trace), RunList::Of(runs), NoMmu(), 2).value();
  const Curve whole =
      EstimateCurve("t", trace, RunList::Of(runs), NoMmu(), 2, 1).value();
  const Curve sampled =
      EstimateCurve("t", trace, RunList::Of(runs), NoMmu(), 2, 0.2).value();
  for (size_t i = 0; i < runs.size(); ++i) {
    EXPECT_EQ(whole.sweep.runs[i].paging, exact.sweep.runs[i].paging);
    EXPECT_NEAR(static_cast<double>(sampled.sweep.runs[i].paging.faults),
                static_cast<double>(exact.sweep.runs[i].paging.faults),
                0.02 * 150'000);
  }
}

}  // namespace
}  // namespace pagesim
