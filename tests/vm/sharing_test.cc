// Pages that are shared: forks, the page cache and locks, from a stream through
// to a run's counts.

#include <gtest/gtest.h>

#include "tests/trace/reading.h"
#include "tests/vm/naive_sharing.h"
#include "tests/vm/running.h"
#include "trace/interleave.h"

namespace pagesim {
namespace {

TEST(SharedPages, CountAsAMachineThatHasPagesAndTables) {
  for (uint64_t seed = 0; seed < (kIsSanitized ? 12 : 240); ++seed) {
    SCOPED_TRACE(seed);
    const Program program = RandomSharingProgram(seed, 600);
    const bool is_lru = seed % 2 == 0;
    const RunConfig config = Config(is_lru ? "lru" : "fifo", 1 + seed % 23);
    NaiveSharing naive(config.frames, is_lru ? NaiveSharing::Rule::kLru
                                             : NaiveSharing::Rule::kFifo);
    for (const Action& action : program) std::visit(naive, action);

    SimulationOptions options = {WithTlb(NaiveSharing::kTlb), 0, true};
    // A walk cache takes the MMU off its quick path, and changes no miss.
    options.machine->walk_cache = seed % 3 == 1 ? 2 : 0;
    if (seed % 3 == 0) options.machine.reset();
    const RunCounts run = RunOn(SharingTraceOf(program), config, options);
    for (size_t process = 0; process < kSharingProcesses; ++process) {
      if (!run.machine) naive.counts[process].tlb_misses = 0;
      EXPECT_EQ(run.by_process[process].tlb_misses,
                naive.counts[process].tlb_misses);
      EXPECT_EQ(run.by_process[process].spaces, naive.counts[process].spaces);
      EXPECT_EQ(run.by_process[process], naive.counts[process]);
    }
    EXPECT_EQ(run.spaces.value().peak_resident_pages, naive.peak);
  }
}

TEST(SharedPages, KeepTheirBooksWithEveryPolicyAndNeverBeatOpt) {
  uint64_t seed = 0;
  for (const std::string& policy : PolicyNames()) {
    for (int trial = 0; trial < (kIsSanitized ? 3 : 24); ++trial) {
      ++seed;
      const Trace trace = SharingTraceOf(
          RandomSharingProgram(seed, 400, /*locks=*/seed % 3 == 0));
      RunConfig config = WithFullerQueue(Config(policy, 12, seed % 4, seed));
      if (!config.Validate().ok()) config = Config(policy, 12, seed % 4, seed);
      if (!config.watermarks && seed % 5 == 0)
        config.shares = kSharingProcesses;
      SCOPED_TRACE(config.Key());
      MachineConfig machine = WithTlb({6, 3, static_cast<TlbPolicy>(seed % 3)});
      if (seed % 2 == 0) machine.tlb2 = {16, 2};
      const RunCounts run = RunOn(trace, config, {machine});
      const RunCounts bare = RunOn(trace, config, {.machine = {}});
      const SpaceCounts total = run.spaces.value();
      EXPECT_EQ(total, bare.spaces);
      EXPECT_EQ(
          total.zero_fills + total.copies + total.swap_ins + total.file_reads,
          run.paging.loads());
      EXPECT_EQ(total.swap_outs + total.file_writes, run.paging.writebacks);
      EXPECT_GE(
          run.paging.loads(),
          RunOn(trace, Config("opt", 12), {.machine = {}}).paging.loads());
    }
  }
}

// Each process needs a root, and a table at each of three more levels. A system
// call needs none.
TEST(SharedPages, HaveAnEntryInEachProcessThatUsesThem) {
  const Trace trace = Loaded(
      "a write 5\na fork b\na fork c\nb read 5 5\na read 5\nb read 5\n"
      "c read-file f 0-3\n");
  const RunCounts run = RunOn(trace, Config("lru", 9), {});
  EXPECT_EQ(run.paging.faults, 1U + 4);
  EXPECT_EQ(run.machine->tlb_misses, 2U);
  EXPECT_EQ(run.machine->page_table_pages, 4U + 4 + 1);
  // Each of the two walks stops at its empty root.
  EXPECT_EQ(run.machine->walk_reads, 2U);
}

TEST(SharedPages, ThatAreLockedStayUntilNothingElseCanGo) {
  const Trace trace = Loaded(
      "a lock 0-3\na write 0-3\na write 10-29\na read 0-3\n"
      "a unlock 0-1\na write 30-99 30-99\na read 2-3\n");
  for (const std::string& policy : PolicyNames()) {
    for (const uint64_t lookahead : {0U, 1U}) {
      const RunConfig config = Config(policy, 8, lookahead);
      if (!config.CanPinPages()) continue;
      SharedReferences shared(trace);
      ASSERT_TRUE(shared.Prepare(config).ok());
      Simulation run = Simulation::Make(shared, config, {}).value();
      for (Position now = 4; now <= trace.references().size(); ++now) {
        run.ServeUntil(now);
        for (uint32_t page = now <= 28 ? 0 : 2; page < 4; ++page)
          ASSERT_NE(run.kernel().frames().FrameOf(PageId{page}), kNoFrame)
              << config.Key();
      }
    }
  }
  EXPECT_EQ(RunOn(trace, Config("lru", 8), {}).spaces->swap_ins, 70U);
  EXPECT_EQ(RunOn(trace, Config("lru", 3), {}).spaces->peak_resident_pages, 3U);
}

// access=read has been checked against a naive model and a real kernel.
TEST(SharedPages, AreReadByLinuxAsWithAccessRead) {
  for (const std::string policy : {"linux-lru", "mglru"}) {
    for (uint64_t seed = 0; seed < (kIsSanitized ? 2 : 10); ++seed) {
      const Sequence sequence = RandomSequence(seed, 4000, 300);
      Program program = {Event{.shares_pages = true}};
      for (const Reference reference : sequence)
        program.emplace_back(
            Access::To({VirtualPage{Index(reference.page())}, {}, FileId{1}},
                       reference.is_write(), false));
      const RunCounts calls =
          RunOn(SharingTraceOf(program), Config(policy, 100, seed % 3), {});
      const RunCounts reads = Simulate(
          sequence, Config(policy + ":access=read", 100, seed % 3), {});
      EXPECT_EQ(calls.paging, reads.paging) << policy << seed;
      EXPECT_EQ(calls.vmstat->pgactivate, reads.vmstat->pgactivate);
    }
  }
}

// Linux puts them where reclaim looks first, and keeps one that is written
// again.
TEST(SharedPages, ThatAreFreedLazilyGoFirstUnderLinux) {
  const Trace trace = Loaded(
      "a write 0-399\na free-lazily 200-399\na write 300-309 1000-1099\n"
      "a read 0-199 300-309\n");
  for (const char* policy : {"linux-lru", "mglru"}) {
    const SpaceCounts counts = *RunOn(trace, Config(policy, 400), {}).spaces;
    EXPECT_EQ(counts.swap_outs, 0U) << policy;
    EXPECT_EQ(counts.zero_fills, 500U) << policy;
  }
}

TEST(SharedPages, InAMixEachProgramKeepsItsOwnFiles) {
  const Trace sharing = SharingTraceOf(RandomSharingProgram(1, 500));
  const Trace older = TraceOf(RandomProgram(1, 500));
  const std::vector<NamedTrace> programs = {
      {"x", &older}, {"y", &sharing}, {"z", &sharing}};
  const SimulationOptions options = {.counts_by_process = true};
  const RunConfig config = Config("lru", 9999);
  const RunCounts mix =
      RunOn(Interleave(programs, 3, UINT64_MAX).value(), config, options);
  for (size_t process = 0; process < 8; ++process)
    EXPECT_EQ(mix.by_process[process].spaces,
              process < 2
                  ? RunOn(older, config, options).by_process[process].spaces
                  : RunOn(sharing, config, options)
                        .by_process[(process - 2) % 3]
                        .spaces);
}

}  // namespace
}  // namespace pagesim
