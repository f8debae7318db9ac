#include <gmock/gmock.h>

#include <set>

#include "tests/cli/results.h"

namespace pagesim {
namespace {

using nlohmann::json;
using testing::HasSubstr;

using NextUseFlag = ResultsShell;

// The next requests are at 3, 4, and never, which counts as 5. POPU predicts 2,
// 4, 4.5 and 6.
TEST_F(NextUseFlag, IsAnAxisForThePoliciesThatTakeItAndGivesTheError) {
  const json rows = Rows(
      "pagesim run --refs '1 2 1 2' --frames 1 --policy lru,blind-oracle "
      "--next-use popu,oracle,noisy:sigma=0");
  ASSERT_EQ(rows.size(), 4U);
  EXPECT_FALSE(rows[0].contains("next_use"));
  EXPECT_EQ(rows[1]["next_use"], "popu");
  EXPECT_EQ(rows[1]["prediction_error"], 1.5);
  EXPECT_EQ(rows[2]["prediction_error"], 0);
  EXPECT_EQ(rows[3]["next_use"], "noisy:sigma=0");
  EXPECT_EQ(rows[3]["prediction_error"], 2);
  EXPECT_EQ(
      Rows("pagesim run --refs '1 2 1 2' --frames 1 --policy guard --warmup 1")
          [0]["prediction_error"],
      0.5);
  EXPECT_THAT(Sh("pagesim run --refs '1 2' --policy lru --next-use pleco").err,
              HasSubstr("--next-use has no effect"));
}

TEST_F(NextUseFlag, AQuizGivesThePredictorsRuleAndThoseOfAdvisers) {
  EXPECT_THAT(
      Out("pagesim quiz --policy combine | tr '\\n' ' '"),
      testing::AllOf(HasSubstr("t + t/c"), HasSubstr("The rule of lru:")));
}

TEST_F(NextUseFlag, ReadsAUsersOwnPredictionsFromAColumn) {
  std::vector<int> pages(400);
  for (size_t at = 0; at < pages.size(); ++at)
    pages[at] = static_cast<int>(at * at / 7 % 11);
  std::string table = "key,truth,late\n";
  for (auto page = pages.begin(); page != pages.end(); ++page) {
    const auto next = std::find(page + 1, pages.end(), *page);
    const std::string time = std::to_string(next - pages.begin() + 1);
    table += std::to_string(*page) + ',' +
             (next == pages.end() ? "never" : time) + ",inf\n";
  }
  Write("t.csv", table);
  const std::string run = "pagesim run t.csv --frames 4 --policy blind-oracle";
  const json rows = Rows(run + ",opt --next-use-column truth");
  EXPECT_EQ(rows[0]["next_use"], "column");
  EXPECT_EQ(rows[0]["faults"], rows[1]["faults"]);
  EXPECT_EQ(rows[0]["prediction_error"], 0);
  EXPECT_GT(Rows(run + " --next-use-column late")[0]["faults"],
            rows[1]["faults"]);
  ExpectRefusal(run + " --next-use column", "--next-use-column");
  ExpectRefusal("echo 3,soon,inf >>t.csv; " + run + " --next-use-column truth",
                "402");
}

// The mean of exp(Z) is the square root of e.
TEST_F(NextUseFlag, HasLogNormalNoise) {
  const json row = Rows(
      "pagesim generate loop:pages=5 -n 40000 | pagesim run - --frames 2 "
      "--policy blind-oracle --next-use noisy:sigma=1")[0];
  EXPECT_NEAR(row["prediction_error"].get<double>() / 40000, 1.6487, 0.04);
}

TEST_F(NextUseFlag, KeepsRunsApartInCurvesShardsAndTables) {
  Out("pagesim generate zipf:pages=30 -n 500 -o t");
  const std::string grid =
      " t --frames 4,8 --policy blind-oracle --next-use oracle,pleco";
  const json rows = Rows("pagesim run" + grid);
  EXPECT_LT(rows[0]["faults"], rows[1]["faults"]);
  EXPECT_EQ(
      Rows("for i in 1 2; do pagesim run" + grid +
           " --shard $i/2 >$i.shard; done; pagesim merge 1.shard 2.shard"),
      rows);
  std::multiset<std::string> in_curve, in_run;
  for (const json& row : Rows("pagesim curve" + grid))
    in_curve.insert(row["next_use"].dump() + row["frames"].dump() +
                    row["faults"].dump());
  for (const json& row : rows)
    in_run.insert(row["next_use"].dump() + row["frames"].dump() +
                  row["faults"].dump());
  EXPECT_EQ(in_curve, in_run);
  EXPECT_THAT(
      Out("pagesim explain t --policy guard --next-use pleco --width 200"),
      testing::AllOf(HasSubstr("next use pleco"), HasSubstr("predicted 0"),
                     HasSubstr("was evicted too soon")));
}

}  // namespace
}  // namespace pagesim
