#include "gmock/gmock.h"
#include "gtest/gtest.h"
#include "tests/cli/results.h"

namespace pagesim {
namespace {

using Theorems = ResultsShell;

TEST_F(Theorems, TrialsAreTheRunsOfSuccessiveSeedsOnAnyThreadsOrShards) {
  const std::string run =
      "pagesim run t --policy marking,lru,opt --frames 4 --miss-penalty 10 ";
  Out("pagesim generate uniform:pages=7 -n 200 -o t");
  double sum = 0;
  for (const char* seed : {"5", "6", "7"})
    sum += Rows(run + "--seed " + seed)[0]["loads"].get<double>();
  const nlohmann::json rows = Rows(run + "--seed 5 --trials 3 --threads 3");
  EXPECT_EQ(rows[0]["mean_loads"], sum / 3);
  EXPECT_EQ(rows[0]["ratio_to_opt"], sum / 3 / rows[2]["loads"].get<double>());
  EXPECT_EQ(rows[1]["total_access_time"],
            200 + 10 * rows[1]["loads"].get<int>());
  EXPECT_FALSE(rows[1].contains("trials"));
  EXPECT_EQ(rows, Rows("for i in 1 2; do " + run +
                       "--seed 5 --trials 3 --threads 1 --shard $i/2 >$i.json; "
                       "done; pagesim merge 1.json 2.json"));
}

TEST_F(Theorems, AnAdversaryPlaysAStudentsPolicyAndItsTraceReplays) {
  const nlohmann::json game = Rows(
      "pagesim new-policy mine; pagesim adversary strong --policy mine.c "
      "--frames 5 --lookahead 2 -n 300 -o t")[0];
  const nlohmann::json runs = Rows(
      "pagesim run t --policy fifo,opt --frames 5 --lookahead 2 --warmup 5");
  EXPECT_EQ(game["mean_loads"], runs[0]["loads"]);
  EXPECT_EQ(game["ratio"], runs[0]["ratio_to_opt"]);
  EXPECT_GE(game["ratio"], 2.9);
  EXPECT_EQ(
      Rows("pagesim bounds t --frames 5 --lookahead 2 --warmup 5")[0]
                                                                  ["measured"],
      Rows("pagesim run t --policy lru,opt --frames 5 --lookahead 2 --warmup 5")
          [0]["ratio_to_opt"]);
  ExpectRefusal("pagesim adversary strong --frames 3 --lookahead 2",
                "at least 2 below");
  ExpectRefusal("pagesim adversary weak --policy opt --lookahead 2",
                "sees the future");
}

// The first and last pattern may fall short, which the 3% allows for.
TEST_F(Theorems, TheAdversariesOfTheOtherModelsReachTheirBounds) {
  for (const auto& [flags, bound] : std::vector<std::pair<std::string, double>>{
           {"servers --frames 2 --lookahead 1 -n 1500", 2},
           {"servers --policy lru --frames 3 --lookahead 2 -n 2000", 3},
           {"reordering --reorder 2", 1.5},
           {"reordering --reorder 3 --policy shortest-path", 1.5},
           {"reordering --reorder 2 --policy cheapest-cycles --lookahead 9",
            1.25},
           {"reordering-random --reorder 2 --trials 10", 1.25},
           {"in-order --frames 2 --reorder 12", 12},
           {"in-order --frames 3 --reorder 8 --policy fifo", 8},
           {"in-order --frames 2 --opt-frames 1 --reorder 12 --policy "
            "modified-lru --lookahead 9",
            2}}) {
    const nlohmann::json game = Rows("pagesim adversary " + flags)[0];
    EXPECT_NEAR(game["bound"], bound, 1e-9) << flags;
    EXPECT_GE(game["ratio"], 0.97 * game["bound"].get<double>()) << flags;
  }
  ExpectRefusal("pagesim adversary in-order --reorder 4 --policy greedy-lru",
                "reorders requests");
}

// At 1 to 9 frames LRU always faults, and opt does at a rate of (10-k)/9. The
// eighth smallest ratio is that of 7 frames.
TEST_F(Theorems, ACurveGivesTheLooseRatio) {
  Out("pagesim generate loop:pages=10 -n 90000 -o t");
  EXPECT_NEAR(
      Rows("pagesim curve t --policy lru,opt --loose 0.01,0.2")[0]
                                                               ["loose_ratio"],
      3, 0.01);
  ExpectRefusal("pagesim curve t --loose 2,0.2", "--loose");
}

TEST_F(Theorems, InfoGivesTheMeanLengthOfAPhase) {
  const nlohmann::json phases = Rows(
      "pagesim info --refs '1 2 1 3 1 3 3 2 4 1' --frames 2,3")[0]["phases"];
  EXPECT_EQ(phases[0]["count"], 4);
  EXPECT_EQ(phases[0]["mean_length"], 2.5);
  EXPECT_EQ(phases[1]["mean_length"], 5);
}

TEST_F(Theorems, AWorstCaseIsAtTheTopOfItsJson) {
  const auto worst =
      nlohmann::json::parse(Out("pagesim worst-case --policy fifo --frames 3 "
                                "--lookahead 1 --pages 4 --output json"));
  EXPECT_EQ(worst["ratio"], 3);
  std::string refs;
  for (int turn = 0; turn <= 200; ++turn) {
    for (const int page : worst[turn == 0 ? "prefix" : "cycle"])
      refs += std::to_string(page) + ' ';
  }
  Write("t", refs);
  EXPECT_NEAR(Rows("pagesim run t --policy fifo,opt --frames 3 --lookahead 1")
                  [0]["ratio_to_opt"],
              3, 0.05);
  EXPECT_THAT(Out("pagesim worst-case --policy mru --output json"),
              testing::HasSubstr(R"("ratio":null,"unbounded":true)"));
}

}  // namespace
}  // namespace pagesim
