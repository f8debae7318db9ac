#include <gtest/gtest.h>

#include "tests/vm/running.h"

namespace pagesim {
namespace {

RunConfig Prefetching(uint64_t frames, uint64_t lookahead,
                      const char* predictor = "oracle") {
  RunConfig config = Config("lru", frames, lookahead);
  config.predictor = PredictorChoice::Parse(predictor).value();
  config.prefetch = true;
  return config;
}

TEST(OverlappedTime, GivesTheSerialTimeWhenNothingOverlaps) {
  // With one frame a prefetch never finds room.
  const Sequence sequence = RandomSequence(1, 500, 9);
  const RunCounts timed = Simulate(sequence, Prefetching(1, 1), {});
  ASSERT_EQ(timed.paging.prefetches, 0U);
  ASSERT_GT(timed.paging.writebacks, 0U);
  EXPECT_EQ(timed.nanoseconds,
            Simulate(sequence, Config("lru", 1), {}).nanoseconds);
}

TEST(OverlappedTime, APrefetchHidesAsMuchAsItWasIssuedEarly) {
  MachineConfig machine;
  machine.latencies = {.tlb = 30, .memory = 0, .zero_fill = 100};
  // Page 2 is asked for at time 0 with the rest, or on reaching page 1.
  const Sequence sequence = Reads({0, 1, 1, 2});
  const RunCounts run = Simulate(sequence, Prefetching(4, 1), machine);
  EXPECT_EQ(run.stall_nanoseconds, 100 + 0 + 0 + (100 - 2 * 30));
  EXPECT_EQ(run.paging.late_prefetches, 1U);
  EXPECT_EQ(run.paging.used_prefetches, 2U);
  EXPECT_EQ(Simulate(sequence, Prefetching(4, 2), machine).stall_nanoseconds,
            100);
}

TEST(OverlappedTime, TheQueueDepthBoundsWhatPrefetchingWins) {
  MachineConfig machine;
  machine.latencies = {.tlb = 0, .memory = 0, .zero_fill = 0, .swap_in = 1000};
  for (const uint64_t depth : {1U, 2U, 8U}) {
    machine.queue_depth = depth;
    const RunCounts run =
        Simulate(Loop(100, 2000), Prefetching(40, 16), machine);
    EXPECT_NEAR(run.stall_nanoseconds,
                static_cast<double>(run.machine->swap_ins) * 1000 /
                    static_cast<double>(depth),
                1000);
  }
}

TEST(Prefetching, ReadaheadMissesOnceInAScanAndWastesItsLastWindows) {
  const RunCounts run =
      Simulate(Loop(60, 60), Prefetching(200, 64, "readahead"), {});
  EXPECT_EQ(run.paging.faults, 1U);
  EXPECT_EQ(run.paging.loads(), 92U);
  EXPECT_EQ(run.paging.used_prefetches, 59U);
  // Pages that the trace never touches take frames too.
  EXPECT_EQ(Simulate(Loop(60, 60), Prefetching(70, 64, "readahead"), {})
                .paging.evictions,
            22U);
}

TEST(Watermarks, ReclaimInBatchesAndWriteInTheBackground) {
  Sequence writes;
  for (uint32_t page = 0; page < 12; ++page)
    writes.emplace_back(PageId{page}, true);
  RunConfig config = Config("fifo", 10);
  config.watermarks = {2, 5};
  MachineConfig machine;
  machine.latencies = {
      .tlb = 50, .memory = 0, .zero_fill = 0, .write_back = 100};
  // Eight loads leave two frames free, and four evictions six. The two that
  // were free give the writes time to finish.
  const RunCounts run = Simulate(writes, config, machine);
  EXPECT_EQ(run.paging.writebacks, 4U);
  EXPECT_EQ(run.stall_nanoseconds, 0);
  EXPECT_EQ(Simulate(writes, Config("fifo", 10), machine).stall_nanoseconds,
            200);
}

TEST(OverlappedTime, AHitDoesNotWaitForItsPageToBeWrittenBack) {
  Sequence sequence;
  for (uint32_t page = 0; page < 4; ++page)
    sequence.emplace_back(PageId{page}, true);
  for (const Reference read : Reads({3, 3, 3, 4})) sequence.push_back(read);
  RunConfig config = Config("wsclock:tau=1", 4);
  config.watermarks = {0, 0};
  const RunCounts before = Simulate(sequence, config, {});
  for (const bool is_write : {false, true}) {
    Sequence longer = sequence;
    longer.emplace_back(PageId{2}, is_write);
    const RunCounts after = Simulate(longer, config, {});
    EXPECT_EQ(after.paging.early_writebacks, 2U);
    EXPECT_EQ(after.paging.faults, before.paging.faults);
    EXPECT_EQ(after.stall_nanoseconds, before.stall_nanoseconds);
  }
}

TEST(OverlappedTime, RoundingMakesNoPrefetchLate) {
  const Sequence sequence = RandomSequence(1, 5000, 60);
  MachineConfig fractional;
  fractional.latencies = {.tlb = 0.3, .memory = 71.7};
  MachineConfig tenfold;
  tenfold.latencies = {.tlb = 3,
                       .memory = 717,
                       .zero_fill = 1e4,
                       .swap_in = 1e6,
                       .write_back = 1e6};
  for (const uint64_t lookahead : {2U, 6U}) {
    const RunConfig config = Prefetching(18, lookahead);
    EXPECT_EQ(Simulate(sequence, config, fractional).paging,
              Simulate(sequence, config, tenfold).paging);
  }
}

TEST(Watermarks, AreThoseOfLinux) {
  EXPECT_EQ(Watermarks::OfLinux(256, 4096), (Watermarks{40, 48}));
  EXPECT_EQ(Watermarks::OfLinux(16'384, 4096), (Watermarks{320, 384}));
  EXPECT_EQ(Watermarks::OfLinux(262'144, 4096), (Watermarks{1286, 1548}));
  EXPECT_EQ(Watermarks::OfLinux(4'194'304, 4096), (Watermarks{8290, 12'484}));
}

}  // namespace
}  // namespace pagesim
