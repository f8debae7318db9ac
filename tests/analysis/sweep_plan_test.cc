#include "analysis/sweep_plan.h"

#include <gtest/gtest.h>

#include <algorithm>

#include "analysis/passes/stack_curve.h"
#include "analysis/sweep.h"
#include "base/random.h"
#include "tests/analysis/traces.h"
#include "tests/replacement/harness.h"

namespace pagesim {
namespace {

using Method = SweepPlan::Method;

ReplayOptions WithoutMmu(uint64_t warmup = 0) {
  return {{std::nullopt, warmup}};
}

std::vector<Method> MethodsFor(const std::vector<RunConfig>& runs,
                               const ReplayOptions& options) {
  const Trace trace = TraceOf(Loop(100, 200));
  const SweepPlan plan(RunList::Of(runs), Instance(trace).Given(), options);
  std::vector<Method> methods;
  for (const SweepPlan::Job& job : plan.jobs()) methods.push_back(job.method);
  std::ranges::sort(methods);
  return methods;
}

TEST(SweepPlan, SharesPassesOnlyWhereTheyAreExact) {
  std::vector<RunConfig> runs;
  for (uint64_t frames = 1; frames <= 20; ++frames)
    runs.insert(runs.end(), {Config("lru", frames), Config("fifo", frames)});
  EXPECT_EQ(
      MethodsFor(runs, WithoutMmu()),
      (std::vector{Method::kLruPass, Method::kFifoPass, Method::kFifoPass}));
  const std::vector singles(runs.size(), Method::kSingleRun);
  EXPECT_EQ(MethodsFor(runs, {}), singles);
  for (RunConfig& run : runs) run.lookahead.size = 1;
  EXPECT_EQ(MethodsFor(runs, WithoutMmu()), singles);
}

TEST(SweepPlan, StartsTheLongestRunFirstAndMakesLikeRunsOnce) {
  RunConfig slow = Config("lru", 8, 4);
  slow.lookahead.model = LookaheadModel::kResource;
  const std::vector runs = {Config("fifo", 8), Config("opt", 8),
                            Config("opt", 8, 4), slow};
  const Trace trace = TraceOf(Loop(100, 200));
  const SweepPlan plan(RunList::Of(runs), Instance(trace).Given(), {});
  ASSERT_EQ(plan.jobs().size(), 3U);
  EXPECT_EQ(plan.PlacesOf(plan.jobs()[0])[0], 3U);
  EXPECT_EQ(plan.PlacesOf(plan.jobs()[2])[0], 0U);
  EXPECT_EQ(plan.NextAlike(1), 2U);
}

// The longer traces make FIFO restart its clocks, and LRU close its holes.
TEST(SharedPasses, EqualSingleRunsWithWritesAndWarmUps) {
  Random random(15);
  for (uint64_t seed = 0; seed < 48 && !HasFailure(); ++seed) {
    const size_t length = 1 + random.Below(seed % 8 == 0 ? 30'000 : 600);
    const Trace trace =
        TraceOf(RandomSequence(seed, length, 1 + random.Below(120)));
    const uint64_t warmup = seed % 3 == 0 ? 0 : random.Below(length);
    std::vector<RunConfig> runs = {Config("fifo", UINT64_MAX),
                                   Config("lru", UINT64_MAX)};
    for (uint64_t count = 1 + random.Below(22); count > 0; --count) {
      const uint64_t frames = 1 + random.Below(trace.pages().size() + 2);
      runs.insert(runs.end(), {Config("fifo", frames), Config("lru", frames)});
    }
    const Sweep sweep =
        RunSweep("", Instance(trace), RunList::Of(runs), WithoutMmu(warmup), 2)
            .value();
    for (size_t i = 0; i < runs.size(); ++i)
      ASSERT_EQ(sweep.runs[i].paging,
                CountPaging(trace, runs[i], warmup).value())
          << "seed " << seed << ": " << runs[i].Key();
  }
}

// Its tree of counters is then four levels high.
TEST(SharedPasses, FindLrusDistanceOnALoopOfManyPages) {
  constexpr size_t kPages = 70'000;
  const StackCurve curve =
      StackCurve::OfLru(TraceOf(Loop(kPages, 5 * kPages)), 0, nullptr);
  EXPECT_EQ(curve.At(kPages - 1).faults, 5 * kPages);
  EXPECT_EQ(curve.At(kPages).faults, kPages);
}

TEST(Sweep, StopsAtAnErrorOfItsCaller) {
  const Trace trace = TraceOf(Loop(9, 50));
  const std::vector runs = {Config("clock", 2), Config("clock", 3),
                            Config("clock", 4)};
  int calls = 0;
  const absl::Status status =
      StreamSweep(Instance(trace), RunList::Of(runs), {}, 1,
                  [&](size_t /*place*/, const RunResult& /*result*/) {
                    ++calls;
                    return absl::DataLossError("disk full");
                  });
  EXPECT_EQ(status.message(), "disk full");
  EXPECT_EQ(calls, 1);
}

}  // namespace
}  // namespace pagesim
