// No ratio that `bounds` measures on a long trace may exceed the bound that it
// prints, and each is the ratio that `run` gives for the same flags.

#include <gmock/gmock.h>

#include <set>

#include "absl/strings/str_cat.h"
#include "base/random.h"
#include "tests/cli/results.h"

namespace pagesim {
namespace {

using nlohmann::json;

class BoundsCommand : public ResultsShell {
 protected:
  // `flags` suit both commands. A bound allows an additive constant, which on
  // these traces is worth under 3%.
  void ExpectBoundsHold(const std::string& flags,
                        const std::string& own_flags = "") {
    for (const json& row :
         Rows(absl::StrCat("pagesim bounds ", flags, " ", own_flags))) {
      if (!row.contains("measured")) continue;
      const double measured =
          row["measured"].get<double>() - row.value("measured_margin", 0.0);
      EXPECT_LE(measured, 1.03 * row["bound"].get<double>())
          << flags << ' ' << own_flags << ' ' << row;
      measured_.insert(row["subject"].get<std::string>());
      if (!own_flags.empty()) continue;
      const json run =
          Rows(absl::StrCat("pagesim run ", flags, " --policy opt,",
                            row["subject"].get<std::string>()))[1];
      EXPECT_NEAR(row["measured"], run["ratio_to_opt"], 1e-5)
          << flags << ' ' << row;
    }
  }

  // The page of each request is its place in `pages`, each given as
  // "cost,size".
  void WriteTable(const std::vector<std::string>& pages,
                  const std::vector<size_t>& cycle, size_t length) const {
    std::string table = "key,cost,size\n";
    for (size_t at = 0; at < length; ++at)
      absl::StrAppend(&table, "p", cycle[at % cycle.size()], ",",
                      pages[cycle[at % cycle.size()]], "\n");
    Write("t.csv", table);
  }

  std::set<std::string> measured_;
};

TEST_F(BoundsCommand, HoldForPaging) {
  Out("pagesim generate loop:pages=6 -n 3000 -o 1.t; pagesim generate "
      "uniform:pages=6 -n 3000 -o 2.t;"
      "pagesim adversary strong --frames 5 --lookahead 2 -n 3000 -o 3.t;"
      "pagesim adversary repetition --frames 5 --lookahead 2 -n 9000 -o 4.t;"
      "pagesim adversary sleator-tarjan --policy fifo --frames 5 -n 3000 -o "
      "5.t");
  for (int trace = 1; trace <= 5; ++trace) {
    for (const char* model : {"--lookahead 0", "--lookahead 2",
                              "--lookahead 2 --lookahead-model weak",
                              "--lookahead 1 --lookahead-model natural",
                              "--lookahead 2 --lookahead-model resource"}) {
      const std::string flags =
          absl::StrCat(trace, ".t --frames 5 --warmup 5 ", model);
      if (trace == 3) ExpectBoundsHold(flags + " --trials 8");
      for (const char* own :
           {"--trials 5 --miss-penalty 4", "--trials 5 --opt-frames 3"})
        ExpectBoundsHold(flags, own);
    }
    ExpectBoundsHold(absl::StrCat(trace, ".t --frames 4"), "--trials 5");
    for (const char* lookahead : {"0", "2"})
      ExpectBoundsHold(
          absl::StrCat(trace, ".t --frames 5 --lookahead ", lookahead),
          "--model access-graph");
  }
  EXPECT_THAT(measured_, testing::IsSupersetOf(
                             {"lru", "fifo", "marking", "hybrid",
                              "random-blocked", "lru-phase", "arbitrary-min",
                              "far", "online-min", "lru-marking"}));
}

TEST_F(BoundsCommand, HoldForServersAndSharedCaches) {
  Out("pagesim generate loop:pages=4 -n 1500 -o 1.t; pagesim generate "
      "zipf:pages=6 -n 1500 -o 2.t");
  for (const std::string trace : {"1.t", "2.t"}) {
    ExpectBoundsHold(trace + " --frames 2 --metric line");
    ExpectBoundsHold(trace + " --frames 3 --metric line");
  }
  std::string table = "pid,page\n";
  for (int at = 0; at < 3000; ++at)
    absl::StrAppend(&table, at % 3, ",", at / 3 % (2 + at % 3), "\n");
  Write("shared.csv", table);
  ExpectBoundsHold("shared.csv --frames 7", "--model shared-cache --trials 5");
  EXPECT_THAT(measured_, testing::ElementsAre("lru-sp", "process-marking",
                                              "work-function"));
}

TEST_F(BoundsCommand, HoldForReorderingAndLists) {
  Out("pagesim generate loop:pages=4 -n 600 -o 1.t; pagesim generate "
      "zipf:pages=4 -n 600 -o 2.t");
  for (const std::string trace : {"1.t", "2.t"}) {
    for (const char* flags :
         {" --frames 3 --reorder 4", " --frames 3 --reorder 4 --lookahead 2",
          " --frames 1 --reorder 2 --lookahead 16"})
      ExpectBoundsHold(trace + flags);
    for (const char* flags : {"--lookahead 0", "--lookahead 2",
                              "--lookahead 2 --lookahead-model weak"})
      ExpectBoundsHold(trace, std::string("--model list-update ") + flags);
  }
  EXPECT_THAT(measured_, testing::IsSupersetOf({"greedy-lru", "window-marking",
                                                "cheapest-cycles", "mtf",
                                                "mtf-opt", "frequency-count"}));
}

TEST_F(BoundsCommand, HoldForCostsAndSizes) {
  Random random(1);
  for (int round = 0; round < 6; ++round) {
    std::vector<std::string> pages(5);
    for (std::string& page : pages)
      page = absl::StrCat(1 << random.Below(10), ",", 10 + random.Below(12));
    std::vector<size_t> cycle(round % 2 == 0 ? 7 : 900);
    for (size_t& page : cycle) page = random.Below(pages.size());
    WriteTable(pages, cycle, 2000);
    for (const char* flags :
         {"--cost-column cost --frames 3", "--cost-column cost --memory 39",
          "--cost-model bit --memory 29", "--cost-model fault --memory 47",
          "--cost-model bit --memory 39 --reorder 2"})
      ExpectBoundsHold(std::string("t.csv ") + flags);
  }
  EXPECT_THAT(measured_,
              testing::ElementsAre("balance", "greedy-lru", "landlord", "lru"));
}

// The window always holds the two cheap pages, so the dear ones evict each
// other.
TEST_F(BoundsCommand, ClaimNothingForWeightsWithLookahead) {
  WriteTable({"500,1", "500,1", "1,1", "1,1"}, {0, 2, 3, 1, 2, 3}, 1200);
  const std::string flags =
      " t.csv --cost-column cost --frames 3 --lookahead 2";
  EXPECT_GT(
      Rows("pagesim run --policy landlord,opt" + flags)[0]["ratio_to_opt"], 50);
  const json rows = Rows("pagesim bounds" + flags);
  ASSERT_EQ(rows.size(), 1U);
  EXPECT_EQ(rows[0]["kind"], "lower");
}

// Any two of the pages fit, but not all three. LRU keeps evicting the large
// one, and the optimum never does.
TEST_F(BoundsCommand, TakeKAsTheMemoryOverTheSmallestSizeUnrounded) {
  WriteTable({"1,10", "1,10", "1,19"}, {2, 0, 1, 2, 1, 0}, 900);
  const json lru = Rows("pagesim bounds t.csv --cost-model bit --memory 29")[1];
  EXPECT_EQ(lru["subject"], "lru");
  EXPECT_EQ(lru["bound"], 2.9);
  EXPECT_GT(lru["measured"], 2);
  ExpectRefusal("pagesim bounds --memory 29", "needs a trace");
}

}  // namespace
}  // namespace pagesim
