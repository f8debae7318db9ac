// run --journal.

#include <gmock/gmock.h>

#include "tests/cli/results.h"

namespace pagesim {
namespace {

using testing::HasSubstr;

class Journals : public ResultsShell {
 protected:
  void SetUp() override {
    ResultsShell::SetUp();
    Out("pagesim generate zipf:pages=90 -n 2000 --writes 0.3 -o a; pagesim "
        "generate loop:pages=20 -n 300 -o b");
  }
};

// Whenever a kill comes, it leaves some first bytes of the journal.
TEST_F(Journals, AGridResumesFromAnyCut) {
  Out("cp b $'\\xff,\\\\x41'");
  const std::string run =
      "pagesim run a $'\\xff,\\\\x41' --policy random,clock,opt --frames 4,9 "
      "--trials 3 --by-process --output csv";
  Out(run + " >whole; " + run + " --journal full | cmp - whole");
  EXPECT_EQ(
      Out("for n in 0 5 $(seq 60 811 $(wc -c <full)); do head -c $n full >j; " +
          run +
          " --journal j | cmp - whole && wc -l <j; done | uniq -c | sed 's/.* "
          "//'"),
      "14\n");
}

TEST_F(Journals, AKilledGridPrintsWhatAnUninterruptedOneDoes) {
  const std::string run =
      "pagesim run a --policy arc,lru,opt --frames 1-60 --output json";
  // Each round is killed once the journal has grown, unless it ends first.
  Out("touch j; for round in 1 2 3; do n=$(wc -c <j); " + run +
      " --journal j >/dev/null & while kill -0 $! && (($(wc -c <j) == n)); do "
      ":; done; kill -9 $!; wait; done; true");
  EXPECT_EQ(Out(run + " --journal j"), Out(run));
  EXPECT_EQ(Out("wc -l <j"), "181\n");
}

TEST_F(Journals, FinishedRunsAreNotMadeAgain) {
  const std::string run = "pagesim run b --policy lru --frames 4,9 --journal j";
  Out(run +
      R"(; sed -i '/"run":1,/s/"faults":300/"faults":7/; /"run":2,/d' j)");
  EXPECT_THAT(Sh(run).err, HasSubstr("the journal has 1 of 2 runs"));
  const auto rows = Rows(run);
  EXPECT_EQ(rows.at(0).at("faults"), 7);
  EXPECT_EQ(rows.at(1).at("faults"), 300);
}

TEST_F(Journals, AnyOtherFileIsRefusedAndKept) {
  const std::string run = "pagesim run --format native --journal j --frames 4 ";
  Out(run + "a b; printf '{\"run' >>j; cp j before");
  for (const std::string other :
       {"a", "b a", "a b a", "a b --seed 2", "a b --tlb 8", "a b --policy lru",
        "a b --shard 1/2"})
    ExpectRefusal(run + other, "j: this journal is of another grid");
  ExpectRefusal("flock j " + run + "a b", "another pagesim is using");
  ExpectRefusal("(head -n 8 j; head -n 8 j) >two; " + run + "a b --journal two",
                "two: line 9: this heading is of another journal");
  EXPECT_THAT(Sh("cp a b; " + run + "a b").err, HasSubstr("b has changed"));
  Out("cmp j before; sed -i '3s/faults/fau/' j");
  ExpectRefusal(run + "a b", "j: line 3: it is damaged");
  ExpectRefusal("printf notes >j; " + run + "a", "is not a journal");
  EXPECT_EQ(Out("cat j"), "notes");
  ExpectRefusal(run + "a --journal a", "also an input");
  ExpectRefusal(run + "a --journal -", "a file of its own");
  ExpectRefusal(run + "a --journal /dev/null", "");
  ExpectRefusal(run + "a --journal no/j", "no/j: cannot create");
}

TEST_F(Journals, CtrlCOnATerminalNamesTheFlag) {
  // The first trace's three runs end, and the second never arrives.
  Write("interrupt",
        "mkfifo pipe; (exec 3>pipe; kill -INT $$) & exec pagesim run a pipe "
        "--frames 4");
  const std::string said =
      Sh("env --default-signal=INT script -qec 'bash interrupt' /dev/null").out;
  EXPECT_THAT(said, HasSubstr("3 runs had finished"));
  EXPECT_THAT(said, HasSubstr("--journal FILE"));
}

}  // namespace
}  // namespace pagesim
