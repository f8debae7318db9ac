// The flags for predictors, prefetching and the fuller machine.

#include <gmock/gmock.h>

#include "tests/cli/results.h"

namespace pagesim {
namespace {

using testing::HasSubstr;
using FullerMachine = ResultsShell;

TEST_F(FullerMachine, ReportsPrefetches) {
  const std::string run =
      "seq 0 59 | pagesim run - --policy lru --frames 200 --predictor "
      "readahead --prefetch on";
  const auto row = Rows(run).at(0);
  EXPECT_EQ(row.at("lookahead"), 64);
  EXPECT_EQ(row.at("unused_prefetches"), 32);
  EXPECT_EQ(row.at("prefetch_accuracy"), 59.0 / 91);
  EXPECT_EQ(row.at("prefetch_coverage"), 59.0 / 60);
  EXPECT_TRUE(row.contains("late_prefetches"));
  EXPECT_THAT(Out(run), HasSubstr("64.8%   98.3%      32"));
}

TEST_F(FullerMachine, ASweepOverProcessesShowsThrashing) {
  const auto rows = Rows(
      "pagesim generate loop:pages=10 -n 1000 | pagesim run - --policy lru "
      "--frames 30 --processes 1,3,4 --quantum 10");
  ASSERT_EQ(rows.size(), 3U);
  EXPECT_EQ(rows.at(1).at("processes"), 3);
  EXPECT_EQ(rows.at(1).at("faults"), 30);
  EXPECT_EQ(rows.at(2).at("faults"), 4000);
}

TEST_F(FullerMachine, GivesResultsForEachProcess) {
  const std::string run =
      "echo 1 2 1 2 1 > a; echo 1 1 > b; pagesim run a b --quantum 2 --policy "
      "lru --frames 2 --by-process";
  const auto shared = Rows(run).at(0);
  EXPECT_EQ(shared.at("trace"), "a + b");
  EXPECT_EQ(Rows(run + " --limit 3").at(0).at("references"), 3);
  EXPECT_THAT(Sh(run + " --processes 1").err, HasSubstr("leaves out b"));
  EXPECT_EQ(shared.at("by_process").at(1).at("process"), "2:b");
  EXPECT_EQ(shared.at("by_process").at(0).at("faults"), 4);
  EXPECT_EQ(Rows(run + " --replacement per-process")
                .at(0)
                .at("by_process")
                .at(0)
                .at("faults"),
            5);
  EXPECT_EQ(
      Out(run + " --output csv | awk -F, '{print NF == n || !n, $NF; n = NF}'"),
      "1 process\n1 \n1 1:a\n1 2:b\n");
}

TEST_F(FullerMachine, PassesEachFlagOn) {
  const auto value = [&](const char* flags, const char* key) {
    return Rows(std::string(
                    "pagesim run --refs '0 1 2 3 1 4 1' --policy clock ") +
                flags)
        .at(0)
        .at(key);
  };
  EXPECT_EQ(value("--frames 3 --stale-accessed on", "faults"), 6);
  EXPECT_EQ(value("--frames 3", "scans_per_eviction"), 3);
  EXPECT_EQ(value("--frames 9 --tlb 1 --tlb2 8", "tlb2_hits"), 2);
  EXPECT_EQ(value("--frames 9 --walk-cache 1", "walk_reads"), 1 + 4 + 3);
  EXPECT_EQ(value("--frames 20 --processes 2 --quantum 1 --tlb-switch flush",
                  "tlb_hits"),
            0);
  EXPECT_EQ(value("--frames 4 --watermarks 0,3", "evictions"), 4);
  EXPECT_EQ(value("--memory 1MiB --watermarks linux", "high_watermark"), 48);
}

TEST_F(FullerMachine, RefusesWhatIsNotDefined) {
  const std::string run = "pagesim run --refs '1 2' ";
  ExpectRefusal(run + "--predictor strde", "stride");
  EXPECT_THAT(Sh("pagesim run --refs 'A B' --predictor stride").err,
              HasSubstr("needs page numbers"));
  ExpectRefusal(run + "--predictor noisy:error=2", "noisy:error");
  ExpectRefusal(run + "--policy marking --frames 4 --prefetch on",
                "its paper does not define");
  ExpectRefusal(run + "--policy lru --frames 4 --watermarks 2,4",
                "would keep all");
  ExpectRefusal(run + "--watermarks 3,2", "at least LOW");
  ExpectRefusal(run + "--mmu off --stale-accessed on", "needs a TLB");
  ExpectRefusal(run + "--frames 2 --processes 3 --replacement per-process",
                "a frame for each of 3");
}

TEST_F(FullerMachine, AFirstLoadFromADiskIsAReadThatWaitsInTheQueue) {
  Out("seq 0 999 | awk '{ print $1 * 8, 1, 0, $1 }' >disk; seq 0 999 >memory");
  const auto row = [&](const std::string& flags) {
    return Rows(
        "pagesim run --policy lru --frames 64 --queue-depth 1 --latency "
        "tlb=0ns,memory=0ns " +
        flags)[0];
  };
  constexpr double kAllReads = 1000 * 100e3;
  for (const std::string overlap : {"", " --prefetch on --lookahead 16"}) {
    const auto disk = row("disk --format arc" + overlap);
    EXPECT_EQ(disk["stall_ns"], kAllReads);
    EXPECT_EQ(disk["zero_fills"], 1000);
    EXPECT_EQ(row("memory --first-load read" + overlap)["stall_ns"], kAllReads);
    EXPECT_LE(row("memory" + overlap)["stall_ns"], kAllReads / 100);
    EXPECT_LE(
        row("disk --format arc --first-load zero-fill" + overlap)["stall_ns"],
        kAllReads / 100);
  }
  EXPECT_EQ(row("disk --format arc --processes 2")["stall_ns"], 2 * kAllReads);
  EXPECT_NE(Sh("pagesim convert disk --format arc -o t")
                .err.find("--first-load read"),
            std::string::npos);
}

}  // namespace
}  // namespace pagesim
