#include <gtest/gtest.h>

#include "tests/vm/running.h"

namespace pagesim {
namespace {

// Two processes of 20 pages take turns of 10 references.
class TwoProcesses : public testing::Test {
 protected:
  TwoProcesses() {
    for (Position at = 0; at < 600; ++at) {
      const size_t process = at / 10 % 2;
      const Reference own = alone[process][at / 20 * 10 + at % 10];
      mix.emplace_back(static_cast<PageId>(Index(own.page()) * 2 + process),
                       own.is_write());
    }
    for (uint32_t id = 0; id < 40; ++id)
      pages.push_back({VirtualPage{id / 2}, ProcessId{id % 2}});
  }

  std::vector<Sequence> alone = {RandomSequence(1, 300, 20),
                                 RandomSequence(2, 300, 20)};
  Sequence mix;
  std::vector<PageAddress> pages;
};

TEST_F(TwoProcesses, WithOwnFramesEachRunsAsIfAlone) {
  for (const std::string& policy : PolicyNames()) {
    RunConfig config = Config(policy, 11, 2);
    if (config.policy.info->is_randomised) continue;
    config.shares = 2;
    const RunCounts run =
        Simulate(mix, pages, config,
                 {.machine = MachineConfig(), .counts_by_process = true});
    for (const size_t process : {0U, 1U}) {
      const PagingCounts expected =
          CountsOf(alone[process], Config(policy, 6 - process, 2));
      EXPECT_EQ(run.by_process[process].faults, expected.faults) << policy;
      EXPECT_EQ(run.by_process[process].writebacks, expected.writebacks)
          << policy;
    }
  }
}

TEST_F(TwoProcesses, WithSharedFramesTheirCountsAddUp) {
  const RunCounts run =
      Simulate(mix, pages, Config("clock", 11),
               {.machine = MachineConfig(), .counts_by_process = true});
  EXPECT_EQ(run.paging, CountsOf(mix, Config("clock", 11)));
  EXPECT_EQ(run.by_process[0].references, 300U);
  EXPECT_EQ(run.by_process[0].faults + run.by_process[1].faults,
            run.paging.faults);
  EXPECT_EQ(run.by_process[0].tlb_misses + run.by_process[1].tlb_misses,
            run.machine->tlb_misses);
}

TEST_F(TwoProcesses, AFlushCostsAMissForEachPageOfEachTurn) {
  MachineConfig machine = WithTlb({64, 64});
  machine.tlb2 = {128, 128};
  EXPECT_EQ(
      Simulate(mix, pages, Config("lru", 40), {machine}).machine->tlb_misses,
      PagesBetween(mix, 0, 600).size());
  machine.flushes_on_switch = true;
  size_t expected = 0;
  for (Position turn = 0; turn < 600; turn += 10)
    expected += PagesBetween(mix, turn, turn + 10).size();
  EXPECT_EQ(
      Simulate(mix, pages, Config("lru", 40), {machine}).machine->tlb_misses,
      expected);
}

}  // namespace
}  // namespace pagesim
