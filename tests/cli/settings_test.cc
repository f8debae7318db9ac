// Which settings combine, and what is said of those that do nothing.

#include <gmock/gmock.h>

#include <cstring>
#include <string>

#include "tests/cli/results.h"

namespace pagesim {
namespace {

using testing::HasSubstr;
using testing::Not;
using Settings = ResultsShell;

constexpr const char* kRun = "pagesim run --refs '1 2 3 1 4 2 5w 1' ";

TEST_F(Settings, AFlagGetsANoteJustWhereItHasNoEffect) {
  struct Case {
    const char* flag;
    const char* ignored_with;
    const char* heeded_with;
  };
  for (const auto& [flag, ignored_with, heeded_with] : {
           Case{"--queue-depth 2", "", "--prefetch off,on"},
           {"--latency tlb2=9ns", "", "--tlb2 8"},
           {"--tlb-switch flush", "", "--processes 1,2"},
           {"--replacement per-process", "", "--processes 2"},
           {"--tlb-policy fifo", "--tlb 4x1", "--tlb 4x1 --tlb2 8"},
           {"--walk-cache 2", "--page-table 1", "--page-table 2"},
           {"--tlb 8", "--mmu off", ""},
           {"--tlb 8", "--policy modified-lru", "--policy lru,modified-lru"},
           {"--stale-accessed on", "--policy lru", "--policy lru,clock"},
           {"--seed 2", "", "--tlb-policy random"},
           {"--trials 2", "--tlb-policy random", "--policy lru,random"},
           {"--lookahead 2", "--policy opt", "--policy lru,opt"},
           {"--lookahead-model weak", "", "--lookahead 0,1"},
           {"--lookahead-model weak", "--predictor stride",
            "--predictor noisy"},
           {"--predictor markov", "--policy lru --lookahead 0",
            "--policy lru --lookahead 0,1"},
           {"--prefetch on", "--policy lru,opt", "--policy lru"},
           {"--watermarks 0,1", "--policy lru,opt", "--policy lru"},
           {"--mmu on", "--policy lru,modified-lru", "--policy lru"},
       }) {
    const std::string run = std::string(kRun) + "--frames 4 " + flag + " ";
    const std::string name(flag, std::strchr(flag, ' '));
    const Outcome ignored = Sh(run + ignored_with);
    EXPECT_EQ(ignored.status, 0) << ignored.err;
    EXPECT_THAT(ignored.err,
                testing::ContainsRegex(name + "[^ ]* [^ ]* ?has no effect"));
    const Outcome heeded = Sh(run + heeded_with);
    EXPECT_EQ(heeded.status, 0) << heeded.err;
    EXPECT_THAT(heeded.err, Not(HasSubstr(name + " "))) << heeded_with;
  }
  for (const char* flag : {"--data-only", "--ignore-size"})
    EXPECT_THAT(Sh(std::string(kRun) + flag).err,
                HasSubstr(std::string(flag) + " has no effect"));
  EXPECT_THAT(
      Sh(std::string(kRun) + "--policy lru --frames 9 --watermarks 0,1").err,
      HasSubstr("--watermarks has no effect"));
}

TEST_F(Settings, ARowNamesWhatItsRunIgnored) {
  const auto rows =
      Rows(std::string(kRun) +
           "--frames 3 --policy lru,opt --prefetch on --watermarks 0,1");
  EXPECT_FALSE(rows[0].contains("ignored"));
  EXPECT_EQ(rows[1].at("ignored"), "prefetch watermarks");
  EXPECT_EQ(Rows("pagesim explain --refs '1 2' --frames 3 --policy opt "
                 "--prefetch on")[0]
                .at("ignored"),
            "prefetch");
}

TEST_F(Settings, APagingPolicyKeepsItsMmuBesideFar) {
  Write("ring.txt", "1 2\n2 3\n3 4\n4 1\n");
  const std::string run =
      "pagesim run --refs '1 2 3 4 1 2 1' --frames 3 --tlb 1 --policy lru";
  const auto rows = Rows(run + ",far --graph ring.txt");
  EXPECT_EQ(rows[0], Rows(run)[0]);
  EXPECT_FALSE(rows[1].contains("tlb_misses"));
}

TEST_F(Settings, TrialsFollowChanceInTheTlb) {
  const auto row = Rows(
      "pagesim generate zipf:pages=60 -n 5000 | pagesim run - --policy clock "
      "--frames 20 --tlb 8 --tlb-policy random --stale-accessed on --trials 5")
      [0];
  EXPECT_EQ(row.at("trials"), 5);
  EXPECT_GT(row.at("mean_loads_margin"), 0);
}

TEST_F(Settings, ALimitOnFramesIsOfOneProcesssShare) {
  const std::string run =
      std::string(kRun) + "--policy marker2-min --replacement per-process ";
  EXPECT_EQ(Rows(run + "--processes 4 --frames 400"),
            Rows(run + "--processes 4 --memory 1600KiB"));
  ExpectRefusal(run + "--processes 2 --frames 600", "not 300 frames a process");
}

TEST_F(Settings, LruBlockedWithoutLookaheadTakesAllThatLruTakes) {
  const std::string run = std::string(kRun) +
                          "--frames 3 --policy lru,lru-blocked --watermarks "
                          "0,1 --prefetch on --predictor markov --lookahead ";
  auto rows = Rows(run + "0");
  rows[1]["policy"] = "lru";
  EXPECT_EQ(rows[0], rows[1]);
  EXPECT_THAT(Sh(run + "1").err, HasSubstr("lru-blocked works in blocks"));
}

}  // namespace
}  // namespace pagesim
