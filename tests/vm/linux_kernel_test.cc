// What --kernel adds to a run. The expected counts are worked out from the
// rules in Linux's source.

#include <gtest/gtest.h>

#include "tests/trace/reading.h"
#include "tests/vm/naive_sharing.h"
#include "tests/vm/running.h"

namespace pagesim {
namespace {

RunCounts UnderLinux(const std::string& events,
                     const std::string& parameters = "",
                     uint64_t frames = 9000) {
  RunConfig config = Config("lru", frames);
  config.kernel = KernelModel::Parse("debian:kmem=0" + parameters).value();
  return RunOn(Loaded(events), config, {});
}

TEST(LinuxKernel, ReadsAheadInWindowsThatGrow) {
  for (const auto& [last, read] : {std::pair(0, 4U),
                                   {1, 12},
                                   {3, 12},
                                   {4, 28},
                                   {12, 60},
                                   {27, 60},
                                   {28, 92}}) {
    const RunCounts run =
        UnderLinux(absl::StrCat("@size f 999\np read-file f 0-", last, "\n"));
    EXPECT_EQ(run.spaces->file_reads, read) << last;
    EXPECT_EQ(run.kernel->waits(), 1U);
  }
}

TEST(LinuxKernel, ReadsNothingAheadPastTheEndOrAtRandom) {
  EXPECT_EQ(UnderLinux("@size f 7\np read-file f 0-4\n").spaces->file_reads,
            7U);
  EXPECT_EQ(
      UnderLinux("@size f 999\np read-file f 500 90 300\n").spaces->file_reads,
      3U);
  EXPECT_EQ(UnderLinux("@size f 999\np advise f random\np read-file f 0-4\n")
                .spaces->file_reads,
            5U);
}

TEST(LinuxKernel, ReadsAroundAMappedFault) {
  const std::string events =
      "@size f 999\np map 0-998 private f\np read 500 484-507\n";
  EXPECT_EQ(UnderLinux(events).spaces->file_reads, 32U);
  EXPECT_EQ(UnderLinux(events).kernel->major_faults, 1U);
  EXPECT_EQ(UnderLinux(events + "p read 508\n").spaces->file_reads, 64U);
  EXPECT_EQ(UnderLinux(events, ":read-ahead=0").kernel->major_faults, 24U);
}

// After the window has grown to 8 pages, one fault brings 8.
TEST(LinuxKernel, SwapsInAheadOfASteadyScan) {
  const std::string events = "p map 0-2047\np write 0-2047\np read 0-1023\n";
  const RunCounts run = UnderLinux(events, ":thp=0", 500);
  EXPECT_EQ(run.spaces->swap_ins, 1024U);
  EXPECT_NEAR(static_cast<double>(run.kernel->major_faults), 128, 4);
  EXPECT_EQ(
      UnderLinux(events, ":thp=0:page-cluster=0", 500).kernel->major_faults,
      1024U);
}

TEST(LinuxKernel, FillsAHugePageOnlyWhereOneFits) {
  const auto peak = [](const std::string& events, uint64_t frames = 9000) {
    return UnderLinux(events, "", frames).spaces->peak_resident_pages;
  };
  EXPECT_EQ(peak("p map 512-1023\np write 600\n"), 512U);
  EXPECT_EQ(peak("p map 512-1023\np write 600\n", 511), 1U);
  EXPECT_EQ(peak("p map 513-1100\np write 600\n"), 1U);
  EXPECT_EQ(peak("p map 512-1023 stack\np write 600\n"), 1U);
  EXPECT_EQ(peak("p map 512-1023 zero-page\np read 600\np write 600\n"), 1U);
  EXPECT_EQ(peak("p map 0-1023\np write 0\np unmap 0-511\np write 512\n"),
            512U);
}

TEST(LinuxKernel, WithoutSwapEvictsOnlyFilesAndThenKills) {
  const std::string events = "p write 0-99\np read-file f 0-999\np read 0-99\n";
  const RunCounts fits = UnderLinux(events, ":swap=0:thp=0", 200);
  EXPECT_FALSE(fits.kernel->is_killed);
  EXPECT_EQ(fits.spaces->swap_outs, 0U);
  const RunCounts killed = UnderLinux(events, ":swap=0:thp=0", 90);
  EXPECT_TRUE(killed.kernel->is_killed);
  EXPECT_EQ(killed.paging.references, 90U);
}

TEST(LinuxKernel, WithEverythingOffChangesNoCount) {
  for (uint64_t seed = 0; seed < (kIsSanitized ? 6 : 60); ++seed) {
    const Trace trace = SharingTraceOf(RandomSharingProgram(seed, 400));
    RunConfig config = Config(seed % 2 == 0 ? "lru" : "clock", 3 + seed % 20);
    const RunCounts plain = RunOn(trace, config, {});
    config.kernel =
        KernelModel::Parse(
            "debian:read-ahead=0:fault-around=0:page-cluster=0:thp=0:kmem=0")
            .value();
    EXPECT_EQ(RunOn(trace, config, {}).spaces, plain.spaces) << seed;
  }
}

TEST(LinuxKernel, KeepsItsBooksWithEveryPolicy) {
  uint64_t seed = 0;
  for (const std::string& policy : PolicyNames()) {
    for (int trial = 0; trial < (kIsSanitized ? 3 : 24); ++trial) {
      ++seed;
      const Trace trace = SharingTraceOf(
          RandomSharingProgram(seed, 400, /*locks=*/seed % 5 == 0));
      RunConfig config = WithFullerQueue(Config(policy, 24, seed % 4, seed));
      config.kernel =
          KernelModel::Parse("debian:kmem=0").value().WithSwap(seed % 3 != 0);
      if (config.policy.sees_future() || !config.Validate().ok()) continue;
      SCOPED_TRACE(config.Key());
      const RunCounts run = RunOn(trace, config, {});
      const SpaceCounts total = run.spaces.value();
      EXPECT_EQ(total, RunOn(trace, config, {.machine = {}}).spaces);
      EXPECT_EQ(
          total.zero_fills + total.copies + total.swap_ins + total.file_reads,
          run.paging.loads());
      EXPECT_LE(run.kernel->waits(), run.paging.faults);
      EXPECT_LE(total.peak_resident_pages, config.frames);
    }
  }
}

}  // namespace
}  // namespace pagesim
