#include <gmock/gmock.h>

#include "tests/cli/results.h"

namespace pagesim {
namespace {

using nlohmann::json;
using testing::HasSubstr;
using testing::Not;

using ExplainCommand = ResultsShell;

TEST_F(ExplainCommand, DrawsATableThatWasWorkedByHand) {
  EXPECT_EQ(Out("pagesim explain --refs '1w 2 3 1 4 3' --frames 2 --policy "
                "fifo --lookahead 1 | head -n 26"),
            R"(fifo, 2 frames, strong lookahead 1: 4 faults in 6 references

time     1   2   3   4   5   6
page     1   2   3   1   4   3
write    w
-------------------------------
frame 0 [1]  1   1* (1) [4]  4
frame 1  .  [2] [3]  3   3* (3)
-------------------------------
fault    F   F   F       F
victim           2       1
-------------------------------
window   2   3   1   4   3
-------------------------------
order    1   1   1   1   3   3
             2   3   3   4   4
dirty 0  1   1   1   1   0   0
dirty 1  .   0   0   0   0   0

There are 2 hits, so the hit ratio is 33.3%.

time  page  evicts  why
----  ----  ------  ---------------------------------------------------------
   3     3       2  outside the window, loaded longest ago
   5     4       1  outside the window, loaded longest ago; dirty, so written
                    back
)");
}

TEST_F(ExplainCommand, TranslatesAddresses) {
  // Two levels of two bits over pages of 16 bytes. The last access crosses into
  // the next page.
  const json steps = Rows(
      "printf ' L 6a,1\\n S 6b,1\\n L 7f,2\\n L 60,1\\n' | pagesim explain - "
      "--format lackey --page-size 16 --page-table 2x2 --tlb 1 --frames 3")
      [0]["steps"];
  EXPECT_EQ(
      steps[0]["translation"],
      json::parse(
          R"({"tlb": "miss", "address": "0x6a", "offset": 10, "physical": "0xa",
      "walk": [{"index": 1, "entry": "absent"}, {"index": 2, "entry": "created"}]})"));
  EXPECT_EQ(steps[1]["translation"]["tlb"], "hit");
  EXPECT_EQ(
      steps[2]["translation"]["walk"],
      json::parse(
          R"([{"index": 1, "entry": "present"}, {"index": 3, "entry": "absent"}])"));
  EXPECT_EQ(steps[2]["translation"]["physical"], "0x1f");
  EXPECT_EQ(steps[3]["translation"]["address"], "0x80");
  EXPECT_EQ(steps[4]["translation"]["walk"][1]["entry"], "present");
}

TEST_F(ExplainCommand, KnowsOffsetsFarIntoEveryFormatOfAddresses) {
  for (const std::string line : {"%x R", "l 0x%x", " L %x,1", "0x1: R 0x%x"}) {
    const json step =
        Rows("seq 5000 | xargs printf '" + line +
             "\\n' | pagesim explain - --from 4100 --steps 1")[0]["steps"][0];
    EXPECT_EQ(step["translation"]["address"], "0x1004") << line;
  }
}

TEST_F(ExplainCommand, FitsTheWidthAndColoursOnlyWhenAsked) {
  const std::string explain =
      "pagesim generate uniform:pages=9 -n 60 | pagesim explain - --policy "
      "arc,clock --lookahead 2";
  EXPECT_LE(std::stoi(Out(explain + " --width 50 | wc -L")), 50);
  EXPECT_LE(std::stoi(Out("export COLUMNS=60; " + explain + " | wc -L")), 60);
  EXPECT_THAT(Out(explain), Not(HasSubstr("\x1b")));
  EXPECT_THAT(Out(explain + " --color always"), HasSubstr("\x1b["));
}

TEST_F(ExplainCommand, KeepsNamesAsTextInEveryForm) {
  const std::string explain =
      R"(pagesim explain --refs 'a|b c_$ <i>d' --frames 2 --output )";
  EXPECT_THAT(Out(explain + "markdown"),
              HasSubstr(R"(| page | a\|b | c\_\$ | \<i\>d |)"));
  EXPECT_THAT(Out(explain + "latex"),
              HasSubstr(R"(page & a$|$b & c\_\$ & $<$i$>$d \\)"));
}

TEST_F(ExplainCommand, DrawsOnlyTheFramesInUseOfALargeMemory) {
  const json result = Rows(
      "seq 3000 | pagesim explain - --frames 1000 --from 2001 --steps 2")[0];
  EXPECT_EQ(result["shown_frames"], json::parse("[0, 1]"));
  EXPECT_EQ(result["steps"][0]["memory"], json::parse(R"(["2001", "1002"])"));
  ExpectRefusal("pagesim explain --refs '1 2' --from 3",
                "cannot start at reference 3 of 2");
}

TEST_F(ExplainCommand, NamesThePagesThatGotASecondChance) {
  const auto reason = [&](const std::string& flags, size_t time) {
    return Rows("pagesim explain " +
                flags)[0]["steps"][time - 1]["victims"][0]["reason"]
        .get<std::string>();
  };
  const std::string clock = "--refs '1 2 3 4 2 5 1' --frames 3 --policy clock";
  EXPECT_EQ(reason(clock, 4),
            "the hand came round to it again, after a second chance for pages "
            "1, 2 and 3");
  EXPECT_EQ(reason(clock, 6),
            "its accessed bit was clear, after a second chance for page 2");
  EXPECT_EQ(reason(clock + ":load-bit=0", 4), "its accessed bit was clear");
  EXPECT_THAT(reason(clock + " --lookahead 1", 4),
              testing::EndsWith("pages 1 and 3"));
  // The hand clears a long run of bits with vectors.
  EXPECT_THAT(reason("<(seq 201) --frames 200 --steps 300 --policy clock", 201),
              testing::EndsWith("7, 8 and 192 more"));
  EXPECT_THAT(reason("--refs '1w 2w 3' --frames 2 --policy esc", 3),
              HasSubstr("no such page is clean"));
}

TEST_F(ExplainCommand, ShowsHitsAndAgingCountersInBinary) {
  const std::string explain =
      "pagesim explain --refs '1 2 2 2' --frames 2 --policy "
      "aging:bits=4:tick=1:load-bit=0";
  EXPECT_THAT(
      Out(explain + " | tr -s ' '"),
      HasSubstr("counter 0 1000 0100 0010 0001\ncounter 1 . 1000 1100 1110\n"));
  EXPECT_EQ(Rows(explain)[0]["hits"], 2);
  EXPECT_EQ(Rows(explain)[0]["hit_ratio"], 0.5);
}

TEST_F(ExplainCommand, TakesTheTextbooksNames) {
  std::vector<std::string> names;
  for (const json& row : Rows("pagesim explain --refs '1 2' --policy "
                              "MIN,second-chance:bits=2,rand,esc"))
    names.push_back(row["policy"]);
  EXPECT_THAT(names, testing::ElementsAre("opt", "clock:bits=2", "random",
                                          "enhanced-second-chance"));
  for (const std::string name : {"optimal", "belady"})
    EXPECT_EQ(Rows("pagesim run --refs '1 2' --policy " + name)[0]["policy"],
              "opt");
}

using DropInModes = Shell;

// The hit rates are those of the book's chapter 22.
TEST_F(DropInModes, GiveOstepsAnswers) {
  const std::string book = "pagesim ostep -a 0,1,2,0,1,3,0,3,1,2,1 -cN -p ";
  EXPECT_THAT(Out(book + "OPT"),
              HasSubstr("FINALSTATS hits 6   misses 5   hitrate 54.55\n"));
  EXPECT_THAT(Out(book + "FIFO"),
              HasSubstr("FINALSTATS hits 4   misses 7   hitrate 36.36\n"));
  EXPECT_EQ(Out("pagesim ostep -s 10 -n 4 -p LRU -c | grep Access"),
            "Access: 5  MISS LRU ->          [5] <- MRU Replaced:- [Hits:0 "
            "Misses:1]\n"
            "Access: 4  MISS LRU ->       [5, 4] <- MRU Replaced:- [Hits:0 "
            "Misses:2]\n"
            "Access: 5  HIT  LRU ->       [4, 5] <- MRU Replaced:- [Hits:1 "
            "Misses:2]\n"
            "Access: 2  MISS LRU ->    [4, 5, 2] <- MRU Replaced:- [Hits:1 "
            "Misses:3]\n");
  // These are the totals that the script itself prints.
  EXPECT_THAT(Out("pagesim ostep -s 7 -n 900 -C 4 -b 3 -c -N -p MRU"),
              HasSubstr("hits 395 "));
  EXPECT_THAT(Out("pagesim ostep -s 7 -n 900 -C 4 -b 3 -c -N -p UNOPT"),
              HasSubstr("hits 110 "));
  EXPECT_THAT(Out("pagesim ostep -s 7 -n 900 -C 4 -b 3 -c -N -p RAND"),
              HasSubstr("hits 402 "));
  EXPECT_THAT(Out("pagesim ostep -s 7 -n 900 -C 4 -b 3 -c -N -p CLOCK"),
              HasSubstr("hits 372 "));
  ExpectRefusal("printf '1\\nx\\n' >f; pagesim ostep -f f", "f: line 2");
}

TEST_F(DropInModes, PrintTheLinesOfMemsimAndVmsim) {
  const std::string run =
      "pagesim run --refs '1w 2 1 3 2 2' --frames 2 --policy clock:load-bit=1 "
      "--output ";
  EXPECT_EQ(
      Out(run + "memsim"),
      "total memory frames:  2\nevents in trace:      6\ntotal disk reads:     "
      "3\ntotal disk writes:    1\npage fault rate:      0.5000\n");
  EXPECT_EQ(Out(run + "vmsim"),
            "Algorithm: CLOCK\nNumber of frames: 2\nTotal memory accesses: "
            "6\nTotal page faults: 3\nTotal writes to disk: 1\n");
}

}  // namespace
}  // namespace pagesim
