// The Linux policies against counts that scripts/kernel-check took from Linux
// 6.12.122. bench/kernel/workloads.sh has the same workloads.

#include <gtest/gtest.h>

#include <map>

#include "absl/strings/str_cat.h"
#include "tests/cli/results.h"

namespace pagesim {
namespace {

class RealKernel : public ResultsShell {
 protected:
  void Generate(const std::string& recipe) const {
    Out("pagesim generate " + recipe + " -n 400k -o t");
  }

  void ExpectWithin(double percent, const std::string& policy, int frames,
                    const std::map<std::string, double>& counters) const {
    const auto row = Rows("pagesim run t --policy " + policy + " --frames " +
                          std::to_string(frames))
                         .at(0);
    for (const auto& [key, count] : counters)
      EXPECT_NEAR(row.at(key), count, count * percent / 100)
          << policy << " at " << frames << ": " << key;
  }
};

// Plain LRU is 10% and 40% off at 8,000 frames.
TEST_F(RealKernel, MappedMemoryWithScans) {
  Generate(
      "hot-cold:hot=4000:cold=8000:share=0.9:weight=8 scan --burst 500 --seed "
      "23");
  ExpectWithin(2, "linux-lru", 8000, {{"workingset_refault_anon", 28779}});
  ExpectWithin(4, "mglru", 4500, {{"workingset_refault_anon", 116789}});
  ExpectWithin(4, "mglru", 8000, {{"workingset_refault_anon", 43159}});
}

// Through read(), MGLRU refaults 26 times as often as the classic lists.
TEST_F(RealKernel, ReadsOfAWorkingSetThatMoves) {
  Generate("shifting:pages=24k:size=6000:phase=40k:shift=1500 --seed 12");
  ExpectWithin(0.5, "linux-lru:access=read", 6500,
               {{"workingset_refault_file", 9703}});
  ExpectWithin(0.5, "mglru:access=read", 6500,
               {{"workingset_refault_file", 252142},
                {"pgscan_file", 265152},
                {"pgsteal_file", 265152},
                {"pgrefill", 6028},
                {"workingset_activate_file", 252142}});
}

TEST_F(RealKernel, AnonymousPagesBesideThoseOfAFile) {
  Generate(
      "zipf:pages=10240:alpha=0.8 zipf:pages=10240:alpha=1 --burst 20 --seed "
      "14");
  Out(R"({ printf '1\n2\n0 10239 0 0\n10240 20479 0 1\nc 0\n'
           pagesim convert t --to pages | awk '{ print ($1 < 10240 ? "w" : "r"), $1 }'; } > mixed; mv mixed t)");
  ExpectWithin(4, "linux-lru", 5000,
               {{"workingset_refault_anon", 48445},
                {"workingset_refault_file", 54523},
                {"pgscan_anon", 132430},
                {"pgscan_file", 124976},
                {"pgsteal_anon", 54739},
                {"pgsteal_file", 63327},
                {"pgactivate", 37213},
                {"pgdeactivate", 62978},
                {"pgrefill", 62978},
                {"workingset_activate_anon", 6936},
                {"workingset_restore_anon", 3036}});
  ExpectWithin(3, "mglru", 5000,
               {{"workingset_refault_anon", 59641},
                {"workingset_refault_file", 40851},
                {"pgscan_anon", 79414},
                {"pgscan_file", 57241},
                {"pgsteal_anon", 67446},
                {"pgsteal_file", 48178}});

  for (const std::string policy : {"linux-lru", "mglru"}) {
    const auto rows =
        Rows(absl::StrCat("pagesim run t --frames 5000 --policy ", policy,
                          ":swappiness=10,", policy, ":swappiness=190"));
    EXPECT_LT(rows[0]["pgsteal_anon"], rows[1]["pgsteal_anon"]) << policy;
    EXPECT_GT(rows[0]["pgsteal_file"], rows[1]["pgsteal_file"]) << policy;
  }
}

TEST_F(RealKernel, CountersAgreeWithOurOwnAndAWarmUpResetsThem) {
  Out("pagesim generate zipf:pages=2k -n 20k -o t");
  for (const auto& row : Rows("pagesim run t --policy linux-lru,mglru --frames "
                              "3,300 --lookahead 0,4 --warmup 9k"))
    EXPECT_EQ(row.at("pgsteal_anon"), row.at("evictions"));
  ExpectRefusal("pagesim run t --policy mglru:access=write",
                "must be mapped or read");
}

}  // namespace
}  // namespace pagesim
