#include <gmock/gmock.h>

#include <cstring>

#include "tests/cli/results.h"

namespace pagesim {
namespace {

using testing::HasSubstr;

class Models : public ResultsShell {
 protected:
  void WriteObjects() const {
    Write("web.csv",
          "key,size,price\na,60,1\nb,50,10\nc,40,1.5\na,60,1\nb,50.0,10\nhuge,"
          "500,2\nc,45,1.5\n");
  }
};

TEST_F(Models, ReorderingByOneIsPlainPaging) {
  const std::string run =
      "pagesim run $PROJECT/examples/lab/traces/phases.txt --frames 4 --warmup "
      "20 --policy ";
  const auto plain = Rows(run + "lru,opt,fifo,lru --mmu off");
  const auto reordered =
      Rows(run + "greedy-lru,opt,balance,landlord --reorder 1");
  for (size_t row = 0; row < plain.size(); ++row) {
    for (const auto& [key, value] : plain[row].items()) {
      if (key != "policy") {
        EXPECT_EQ(reordered[row].at(key), value) << key;
      }
    }
    EXPECT_EQ(reordered[row].at("longest_delay"), 0);
  }
}

TEST_F(Models, AFlagWithNoEffectGetsANote) {
  const std::string run = "pagesim run --refs '1 2 3 1' --frames 2 ";
  for (const auto& [flags, idle] :
       {std::pair{"--policy lru ", "--search-steps 9"},
        {"--reorder 2 ", "--mmu on"},
        {"--policy modified-lru --lookahead 1 ", "--lookahead-model weak"}}) {
    const std::string name(idle, std::strchr(idle, ' '));
    EXPECT_THAT(Sh(run + flags).err, Not(HasSubstr("no effect")));
    EXPECT_THAT(Sh(run + flags + idle).err,
                AllOf(HasSubstr(name), HasSubstr("has no effect")));
    EXPECT_EQ(Out(run + flags + idle), Out(run + flags));
  }
}

TEST_F(Models, TheServedOrderReplaysThroughTheMachine) {
  Out("pagesim generate zipf:pages=40 -n 9000 --writes 0.3 -o in.trace");
  const auto served = Rows(
      "pagesim run in.trace --policy greedy-lru --frames 8 --reorder 16 "
      "--save-order out.trace")[0];
  const auto replayed =
      Rows("pagesim run out.trace --policy lru --frames 8")[0];
  for (const char* key : {"references", "faults", "writebacks"})
    EXPECT_EQ(replayed.at(key), served.at(key));
  EXPECT_GT(replayed.at("tlb_misses"), 0);
  EXPECT_GT(served.at("mean_delay"), 0);
  EXPECT_LT(served.at("longest_delay"), 16);
  EXPECT_LT(
      served.at("faults"),
      Rows("pagesim run in.trace --policy lru --frames 8")[0].at("faults"));
}

TEST_F(Models, TrialsAndThreadsChangeNoOtherCount) {
  const std::string run =
      "pagesim generate uniform:pages=9 -n 500 | pagesim run - --policy "
      "window-marking,random,greedy-lru --frames 4 --reorder 2,5 --trials 9";
  const auto rows = Rows(run + " --threads 1");
  EXPECT_EQ(rows, Rows(run + " --threads 3"));
  EXPECT_GT(rows[0].at("mean_loads_margin"), 0);
  EXPECT_EQ(rows[1].at("faults"), rows[4].at("faults"));
  EXPECT_EQ(rows[4].at("reorder"), 5);
}

TEST_F(Models, SizesAndCostsComeFromColumns) {
  WriteObjects();
  const std::string run = "pagesim run web.csv --memory 100 --policy lru,opt ";
  EXPECT_EQ(Rows(run + "--cost-model fault")[0].at("cost"), 7);
  const auto bits = Rows(run + "--cost-model bit");
  EXPECT_EQ(bits[0].at("cost"), 60 + 50 + 40 + 60 + 50 + 500 + 40);
  EXPECT_EQ(bits[1].at("cost"), 60 + 50 + 40 + 60 + 50 + 500);
  EXPECT_EQ(bits[1].at("memory"), 100);
  EXPECT_EQ(Rows(run + "--column 1 --size-column 2")[0].at("cost_model"),
            "fault");
  EXPECT_GE(Rows("pagesim run web.csv --cost-model bit")[0].at("memory"), 500);
  const auto priced = Rows(
      "pagesim run web.csv --frames 2 --policy fifo,opt --cost-column price");
  EXPECT_EQ(priced[0].at("cost"), 27);
  EXPECT_EQ(priced[1].at("cost"), 17);
  const std::string notes = Sh(run + "--cost-model bit").err;
  EXPECT_NE(notes.find("1 page cannot fit in 100 bytes"), std::string::npos);
  EXPECT_NE(notes.find("1 reference gave another"), std::string::npos);
}

TEST_F(Models, SizesComeFromOracleGeneral) {
  std::string records;
  for (const auto& [id, size] :
       {std::pair<char, char>{1, 100}, {2, 30}, {1, 100}}) {
    std::string record(24, '\0');
    record[4] = id;
    record[12] = size;
    records += record;
  }
  Write("sized", records);
  const auto rows = Rows(
      "pagesim run sized --format oracle-general --cost-model bit --policy lru "
      "--memory 129,130");
  EXPECT_EQ(rows[0].at("cost"), 230);
  EXPECT_EQ(rows[1].at("cost"), 130);
}

TEST_F(Models, AnOptimumPastItsLimitIsRefusedOrLabelled) {
  Out("pagesim generate uniform:pages=30 -n 900 | awk '{print $1 \",\" $1 % 7 "
      "+ 1}' >big.csv");
  for (const char* frames : {"1", "9"})
    ExpectRefusal(
        std::string("cut -d, -f1 big.csv | pagesim run - --format pages "
                    "--policy opt --reorder 200 --search-steps 2k --frames ") +
            frames,
        "limit of 2,000 steps");
  const std::string loop =
      "pagesim generate loop:pages=30k -n 60k | awk '{print $1 \",\" $1 % 2}' "
      "| pagesim run - --column 1 --policy opt --frames 20k ";
  EXPECT_EQ(Rows(loop + "--cost-column 2")[0].at("is_lower_bound"), true);
  EXPECT_EQ(Rows(loop + "--cost-model bit")[0].at("faults"), 40000);
  const auto rows = Rows(
      "pagesim run big.csv --column 1 --size-column 2 --policy lru,opt "
      "--memory 40 --search-steps 2k");
  EXPECT_EQ(rows[1].at("policy"), "opt-lower-bound");
  EXPECT_FALSE(rows[1].contains("faults") || rows[0].contains("ratio_to_opt"));
  EXPECT_GT(rows[0].at("ratio_to_lower_bound"), 1);
}

TEST_F(Models, AMetricPricesEveryPolicy) {
  Write("roads", "# km\r\nfrom,to,km\r\nA,B,1\r\nB,C,10\r\n");
  const auto rows = Rows(
      "pagesim run --refs 'A C B C A' --metric roads --reorder 3 --policy "
      "lru,opt");
  EXPECT_EQ(rows[0].at("cost"), 11 + 10 + 10 + 11);
  EXPECT_EQ(rows[1].at("cost"), 11 + 11);
  EXPECT_EQ(Rows("pagesim run --refs '1 9 4' --metric line --policy opt")[0].at(
                "cost"),
            13);
}

TEST_F(Models, AWalkKeepsToItsGraph) {
  Write("ring", "a b\nb c\nc d\nd e\ne a\n");
  const Outcome far =
      Sh("pagesim generate walk --graph ring -n 500 | pagesim run - --graph "
         "ring --frames 3");
  EXPECT_EQ(far.status, 0);
  EXPECT_EQ(far.err.find("not a walk"), std::string::npos);
  EXPECT_NE(Sh("pagesim run --refs 'a c d' --graph ring")
                .err.find("1 step along no edge"),
            std::string::npos);
  EXPECT_EQ(
      Out("pagesim generate markov --graph ring -n 6 | cut -d, -f1 | xargs"),
      "name a b c d e a\n");
}

TEST_F(Models, AMarkovChainHasItsStationaryShares) {
  Write("chain", "7 -> 7 0.9\n7 -> 0x9 0.1\n9 -> 7 3\n9 -> 9 7\n");
  EXPECT_NEAR(std::stod(Out(
                  "pagesim generate markov --graph chain -n 40k | grep -c 7")) /
                  40000,
              0.75, 0.02);
}

TEST_F(Models, TheAdversariesSaveTracesThatReplay) {
  const auto game = Rows(
      "pagesim adversary weighted --policy landlord --frames 3 --lookahead 4 "
      "-n 600 -o hard.csv")[0];
  EXPECT_NEAR(Rows("pagesim run hard.csv --cost-column cost --policy "
                   "landlord,opt --frames 3 --lookahead 4 --warmup 3")[0]
                  .at("ratio_to_opt"),
              game.at("ratio"), 1e-6);
  const std::string list =
      "pagesim list-update --list 'd c b a e' --lookahead 2 --policy "
      "frequency-count ";
  EXPECT_EQ(Rows(list + "--adversary frequency-count -n 60 -o hard.txt")[0].at(
                "cost"),
            20 * (5 + 4 + 3));
  EXPECT_EQ(Rows(list + "hard.txt")[0].at("cost"), 20 * (5 + 4 + 3));
}

TEST_F(Models, BoundsMeasuresEachModel) {
  for (const char* flags :
       {"--frames 2 --reorder 3", "--frames 2 --model weights",
        "--frames 2 --model access-graph",
        "--model list-update --lookahead 2"}) {
    const auto first =
        Rows(std::string("pagesim bounds --refs '1 2 3 1 2 3 4 1 2 3 4 1' ") +
             flags)[0];
    EXPECT_GT(first.at("measured"), 1) << flags;
    EXPECT_LE(first.at("measured"), first.at("bound")) << flags;
  }
}

TEST_F(Models, RefuseWhatTheyDoNotDefine) {
  Write("bad", "1 2\n2 3 x\n");
  Write("dead-end", "1 2\n");
  Write("bad.csv", "key,cost\n1,2\n2,-1\n");
  const std::string run = "pagesim run --refs '1 2 3' ";
  ExpectRefusal(run + "--graph bad", "bad: line 2: the weight");
  ExpectRefusal(run + "--policy greedy --frames 2", "needs --frames 1");
  ExpectRefusal(run + "--policy split-segments --frames 1 --reorder 2", "16");
  ExpectRefusal(run + "--metric star --frames 2", "--cost-column");
  ExpectRefusal(run + "--reorder 2 --tlb 4", "--tlb is for plain paging");
  ExpectRefusal(run + "--reorder 2 --prefetch on",
                "--prefetch is for plain paging");
  ExpectRefusal(run + "--reorder 2 --save-order o", "takes one run");
  ExpectRefusal("pagesim run bad.csv --cost-column cost",
                "bad.csv: line 3: the cost");
  ExpectRefusal("pagesim generate markov --graph dead-end",
                "no edge leaves '2'");
  ExpectRefusal("pagesim list-update --refs '1 2' --list '1 3'", "lacks '2'");
  ExpectRefusal("pagesim list-update --refs 1 --items 9 --policy opt",
                "8 items at most");
  for (const char* command : {"explain --refs 1", "report --refs 1 -o r.html",
                              "worst-case", "adversary strong"})
    ExpectRefusal(std::string("pagesim ") + command + " --policy landlord",
                  "landlord");
}

TEST_F(Models, NoOtherCommandTakesTheirAlgorithms) {
  Out("pagesim new-policy mine");
  for (const char* command : {"quiz --policy", "grade mine.c --against"})
    ExpectRefusal(std::string("pagesim ") + command + " far",
                  "far is not a paging policy");
}

}  // namespace
}  // namespace pagesim
