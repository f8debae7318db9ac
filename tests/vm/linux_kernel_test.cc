// What --kernel adds to a run. The expected counts are worked out from the
// rules in Linux's source.

#include <gtest/gtest.h>

#include "base/random.h"
#include "tests/trace/reading.h"
#include "tests/vm/naive_sharing.h"
#include "tests/vm/running.h"

namespace pagesim {
namespace {

RunCounts UnderLinux(const std::string& events,
                     const std::string& parameters = "", uint64_t frames = 9000,
                     const std::string& policy = "lru") {
  RunConfig config = Config(policy, frames);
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

// One part of the huge page is in use while other pages stream past.
TEST(LinuxKernel, KeepsAndEvictsAHugePageWhole) {
  const std::string start =
      "p map 0-511\np map 1000-9999 stack\np write 9000-9599 0\n";
  std::string in_use = start;
  for (int page = 1000; page < 5000; ++page)
    absl::StrAppend(&in_use, "p read ", page, " 7\n");
  for (const char* policy : {"linux-lru", "mglru"}) {
    SCOPED_TRACE(policy);
    const auto swap_ins = [&](const std::string& events) {
      return UnderLinux(events + "p read 0-511\n", ":page-cluster=0", 2000,
                        policy)
          .spaces->swap_ins;
    };
    EXPECT_EQ(swap_ins(in_use), 0U);
    // Even the parts that were never used have gone to swap.
    EXPECT_EQ(swap_ins(start + "p write 1000-4999\n"), 512U);
  }
}

// Of 1,000 dirtyable pages, 150 may be dirty. The flusher then writes them all.
TEST(LinuxKernel, FlushesOnceEnoughIsDirty) {
  for (const auto& [start, verb] :
       {std::pair("", "p write-file f"),
        {"p map 0-999 shared f\np read 0-199\n", "p write"}}) {
    const auto written = [&](int last, const char* before = "") {
      return UnderLinux(
                 absl::StrCat("p map 2000-2999 stack\n", before, start, verb,
                              " 0-", last, "\n", verb, " 0-", last, "\n"),
                 ":read-ahead=0", 1000)
          .spaces->file_writes;
    };
    EXPECT_EQ(written(149), 0U);
    EXPECT_EQ(written(150), 2 * 151U);
    EXPECT_EQ(written(75, "p write 2000-2499\n"), 2 * 76U);
  }
}

TEST(LinuxKernel, KeepsItsBooksWithHugePages) {
  for (uint64_t seed = 0; seed < (kIsSanitized ? 4 : 48); ++seed) {
    Random random(seed);
    std::string events = "p map 0-4095\n";
    for (int line = 0; line < 300; ++line) {
      constexpr std::array kVerbs = {"write",   "write",      "write",
                                     "write",   "read",       "read",
                                     "discard", "free-lazily"};
      const uint64_t first = random.Below(std::min(4000, 500 + 40 * line));
      absl::StrAppend(&events, line > 100 && line % 3 == 0 ? "q " : "p ",
                      kVerbs[random.Below(kVerbs.size())], " ", first, "-",
                      first + random.Below(60), "\n",
                      line == 100 ? "p fork q\n" : "");
    }
    RunConfig config = Config(seed % 2 == 0 ? "mglru" : "linux-lru",
                              1100 + 20 * seed, seed % 3 * 40);
    config.kernel =
        KernelModel::Parse(seed % 5 == 4 ? "debian:swap=0" : "debian").value();
    SCOPED_TRACE(config.Key());
    const Trace trace = Loaded(events + "p read-file f 0\n");
    const RunCounts run = RunOn(trace, config, {});
    EXPECT_GT(run.kernel->huge_pages, 0U);
    EXPECT_EQ(run.spaces, RunOn(trace, config, {.machine = {}}).spaces);
    EXPECT_LE(run.spaces->peak_resident_pages, config.frames);
  }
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

TEST(LinuxKernel, WithEverythingOffOnlyWritesFilesEarlier) {
  for (uint64_t seed = 0; seed < (kIsSanitized ? 6 : 60); ++seed) {
    const Trace trace = SharingTraceOf(RandomSharingProgram(seed, 400));
    RunConfig config = Config(seed % 2 == 0 ? "lru" : "clock", 3 + seed % 20);
    const RunCounts plain = RunOn(trace, config, {});
    config.kernel =
        KernelModel::Parse(
            "debian:read-ahead=0:fault-around=0:page-cluster=0:thp=0:kmem=0")
            .value();
    // The flusher has no switch.
    SpaceCounts counts = RunOn(trace, config, {}).spaces.value();
    EXPECT_GE(counts.file_writes, plain.spaces->file_writes) << seed;
    counts.file_writes = plain.spaces->file_writes;
    EXPECT_EQ(counts, plain.spaces) << seed;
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
      config.kernel = KernelModel::Parse(seed % 3 != 0 ? "debian:kmem=0"
                                                       : "debian:kmem=0:swap=0")
                          .value();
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
