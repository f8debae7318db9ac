// Curves, shards and threads.

#include <gmock/gmock.h>

#include "absl/strings/str_cat.h"
#include "tests/cli/results.h"

namespace pagesim {
namespace {

using testing::HasSubstr;

class Sweeps : public ResultsShell {
 protected:
  void SetUp() override {
    ResultsShell::SetUp();
    Out("pagesim generate zipf:pages=90 -n 2000 --writes 0.3 -o a; pagesim "
        "generate loop:pages=20 -n 300 -o b");
    std::string sized = "page,size\n";
    for (int at = 0; at < 200; ++at) {
      const int page = at * at % 31;
      absl::StrAppend(&sized, page, ",", 1 + page % 17, "\n");
    }
    Write("weighed.csv", sized);
  }
};

TEST_F(Sweeps, ACurveHasTheRowsOfRunAtEverySize) {
  auto curve = Rows("pagesim curve a");
  const auto runs =
      Rows("pagesim run a --mmu off --policy lru,opt --frames $(seq -s, 90)");
  ASSERT_EQ(curve.size(), 180U);
  for (size_t i = 0; i < 180; ++i) {
    EXPECT_EQ(curve.at(i).at("method"), "stack");
    curve.at(i).erase("method");
    ASSERT_EQ(curve.at(i), runs.at(i % 90 * 2 + i / 90));
  }
  EXPECT_EQ(Out("pagesim curve a --policy lru,fifo --output csv | wc -l"),
            "115\n");
  EXPECT_EQ(Rows("pagesim curve a --policy lru --frames 7,9").size(), 2U);
}

TEST_F(Sweeps, SharedPassesPrintWhatSingleRunsDo) {
  const std::string run =
      "pagesim run a --mmu off --warmup 333 --miss-penalty 9 --policy fifo,lru "
      "--output csv --frames ";
  EXPECT_EQ(Out(run + "1-20 | tail -n +2"),
            Out("for k in $(seq 20); do " + run + "$k | tail -n +2; done"));
}

TEST_F(Sweeps, CurvesOfTheOtherModelsHaveTheRowsOfRun) {
  for (const std::string flags :
       {" a --policy window-marking --reorder 6 --trials 4 --frames 3,9,27",
        " weighed.csv --cost-model bit --policy landlord --memory 20,40,80"}) {
    auto curve = Rows("pagesim curve" + flags);
    for (auto& row : curve) EXPECT_EQ(row.erase("method"), 1U);
    EXPECT_EQ(curve, Rows("pagesim run" + flags));
  }
  // The spread ends with a memory that holds every page.
  const auto rows =
      Rows("pagesim curve weighed.csv --cost-model bit --policy lru");
  EXPECT_EQ(rows.back().at("faults"), rows.back().at("pages"));
  EXPECT_EQ(rows.back().at("cost"), rows.back().at("memory"));
  ExpectRefusal("pagesim curve a --reorder 4 --sample 0.5",
                "cannot be combined");
}

// A ratio and a column depend on rows that come later, and a table is cut.
TEST_F(Sweeps, ALargeGridIsPrintedWhole) {
  const std::string run =
      "pagesim run --refs '1 2 3 1 2' --policy lru,opt --frames 1-2 "
      "--lookahead 0-2500 --mmu off";
  EXPECT_EQ(Out(run + " --output csv | sed 's/.*,//' | uniq -c | xargs"),
            "1 ratio_to_opt 5002 1.0 1 1.25 5001 1.0\n");
  EXPECT_EQ(Out(run + " | grep -c '^lru\\|^opt'"), "10004\n");
}

TEST_F(Sweeps, ACurvePointsOutBeladysAnomaly) {
  const std::string curve =
      "pagesim curve --refs '1 2 3 4 1 2 5 1 2 3 4 5' --policy fifo";
  EXPECT_THAT(Out(curve),
              HasSubstr("loads 10 pages with 4 frames, but 9 with 3"));
  EXPECT_EQ(Rows(curve).at(3).at("belady_anomaly"), true);
}

TEST_F(Sweeps, AnEstimateSaysThatItIsOne) {
  EXPECT_THAT(Out("pagesim curve a --sample 0.5"), HasSubstr("ESTIMATED"));
  EXPECT_EQ(Rows("pagesim curve a --sample 0.5").at(0).at("method"),
            "estimate");
  ExpectRefusal("pagesim curve a --format native --sample 1e-9",
                "raise --sample");
}

TEST_F(Sweeps, ACurveRefusesWhatWouldMislead) {
  const std::string curve = "pagesim curve a --format native ";
  ExpectRefusal(curve + "--sample 0.3 --lookahead 9 --prefetch on",
                "cannot be combined");
  ExpectRefusal(curve + "--sample 0.2 --lookahead 1",
                "too small for a lookahead of 1");
  ExpectRefusal(curve + "--sample 0.2 --frames 1",
                "too small for a memory of 1 frame");
  ExpectRefusal(curve + "--predictor markov", "needs --lookahead");
  EXPECT_THAT(Sh(curve + "--tlb 16").err, HasSubstr("--tlb has no effect"));
  EXPECT_THAT(Sh(curve + "--points 5 --frames 4").err,
              HasSubstr("--points has no effect"));
}

TEST_F(Sweeps, MergedShardsAreWhatOneRunPrints) {
  for (const std::string run : {
           "pagesim run a b --policy clock,random,opt --frames 4,9 --lookahead "
           "0,2 --prefetch on",
           "pagesim run a b --policy lru,opt --frames 8 --processes 1,3 "
           "--by-process",
           "pagesim run a b --policy lru,greedy-lru,window-marking --frames "
           "4,9 "
           "--reorder 1,5 --trials 3",
           "pagesim run weighed.csv --cost-model bit --memory 40,90 "
           "--search-steps 99",
       }) {
    for (const std::string count : {"1", "5"}) {
      Out(absl::StrCat("rm -f s*; for i in $(seq ", count, "); do ", run,
                       " --shard $i/", count, " > s$i; done"));
      for (const std::string form :
           {" --output table", " --output json", " --output csv"}) {
        EXPECT_EQ(Out("pagesim merge $(ls -r s*)" + form), Out(run + form));
      }
    }
  }
}

TEST_F(Sweeps, MergeRefusesShardsThatAreNotOneWholeGrid) {
  const std::string run = "pagesim run a --frames 4,9 ";
  Out(run + "--shard 1/2 > one; " + run + "--shard 2/2 > two; " + run +
      "--shard 2/3 > third; " + run + "--shard 2/2 --tlb 8 > tlb; " + run +
      "--output json > whole; cp b a; " + run +
      "--shard 2/2 > changed; head -c 300 two > cut; sed 2d two > short");
  ExpectRefusal("pagesim merge two", "shard 1/2 is missing");
  ExpectRefusal("pagesim merge one", "shard 2/2 is missing");
  ExpectRefusal("pagesim merge one two two", "both shard 2/2");
  ExpectRefusal("pagesim merge one third", "splits into 2 and 3");
  ExpectRefusal("pagesim merge one tlb", "different grids");
  ExpectRefusal("pagesim merge one changed", "different grids");
  ExpectRefusal("pagesim merge one cut", "cut: byte 300: the file is cut off");
  ExpectRefusal("pagesim merge one short", "should have 3");
  ExpectRefusal("pagesim merge whole", "not a shard");
  ExpectRefusal("pagesim merge b", "not JSON");
  ExpectRefusal(run + "--shard 0/2", "count from 1");
}

TEST_F(Sweeps, MergeRefusesShardsOfOtherCodeOrWeights) {
  const std::string run =
      "pagesim run a --policy ./mine.c --frames 4,9 --shard ";
  Out("pagesim new-policy mine; echo '#include \"my own.h\"' >>mine.c; touch "
      "'my own.h'; " +
      run + "1/2 >one; mkdir far; cp a mine.c *.h far; (cd far; " + run +
      "2/2) >elsewhere; " + "CC='cc -DX' " + run +
      "2/2 >option; echo '#define X' >'my own.h'; " + run +
      "2/2 >header; : >'my own.h'; echo >>mine.c; " + run + "2/2 >source");
  EXPECT_EQ(Rows("pagesim merge one elsewhere").size(), 2U);
  for (const std::string other : {"option", "header", "source"})
    ExpectRefusal("pagesim merge one " + other, "policy files");

  const std::string priced =
      "pagesim run weighed.csv --cost-model bit --policy lru --frames 4,9 "
      "--shard ";
  Out(priced + "1/2 >one; sed -i 's/^4,5$/4,6/' weighed.csv; " + priced +
      "2/2 >two");
  ExpectRefusal("pagesim merge one two", "different grids");
}

TEST_F(Sweeps, ThreadsChangeNothingFromTheArchiveOn) {
  Out("pagesim generate zipf:pages=50k -n 400k --hashed -o t.pages.zst; head "
      "-c -9 t.pages.zst > cut.zst");
  const std::string run =
      "pagesim run t.pages.zst --policy random,arc,opt --frames 900 --output "
      "json ";
  EXPECT_EQ(Out(run + "--threads 1"), Out(run + "--threads 3"));
  EXPECT_EQ(Out(run + "--threads 1 --limit 99999"),
            Out(run + "--threads 3 --limit 99999"));
  ExpectRefusal("pagesim run cut.zst --threads 2", "cut off");
  ExpectRefusal(
      "(seq 300000; echo 1x; seq 900000) | gzip -1 > bad; pagesim run bad "
      "--threads 2",
      "line 300001");
}

}  // namespace
}  // namespace pagesim
