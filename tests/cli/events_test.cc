// What the commands make of a trace with events.

#include <gmock/gmock.h>

#include "tests/cli/results.h"

namespace pagesim {
namespace {

using testing::HasSubstr;

class EventsInCommands : public ResultsShell {
 protected:
  void SetUp() override {
    ResultsShell::SetUp();
    // Process 0 fills three frames and exits. Process 1 then needs four.
    Write("lab",
          "2\n2\n0 3 0 0\n4 5 0 1\n1\n0 9 1 0\n"
          "c 0\nw 1\nw 4\nr 2\nr 9\ne 0\nc 1\nr 1\nw 2\nr 3\nr 1\nr 4\nr 2\n");
  }
};

TEST_F(EventsInCommands, RunGivesTheKeysForAllAndForEachProcess) {
  const auto row =
      Rows("pagesim run lab --policy fifo --frames 3 --mmu off --by-process")
          .at(0);
  const auto expect = [](const nlohmann::json& all,
                         const nlohmann::json& some) {
    for (const auto& [key, value] : some.items())
      EXPECT_EQ(all.at(key), value) << key;
  };
  expect(row, {{"references", 9},
               {"faults", 7},
               {"evictions", 1},
               {"writebacks", 1},
               {"zero_fills", 6},
               {"swap_ins", 0},
               {"swap_outs", 0},
               {"file_reads", 1},
               {"file_writes", 1},
               {"freed_pages", 3},
               {"freed_frames", 3},
               {"violations", 2},
               {"read_only_violations", 1},
               {"peak_resident_pages", 3}});
  expect(row.at("by_process").at(0),
         {{"file_writes", 1}, {"violations", 1}, {"read_only_violations", 0}});
  expect(row.at("by_process").at(1),
         {{"zero_fills", 4}, {"freed_pages", 0}, {"read_only_violations", 1}});
}

// Without events these sizes would come from shared passes, which free nothing.
TEST_F(EventsInCommands, GridsAndCurvesFreePagesToo) {
  for (const std::string command : {"run", "curve"}) {
    for (const auto& row :
         Rows("pagesim " + command +
              " lab --policy lru,fifo,opt --frames 4,5 --mmu off"))
      EXPECT_EQ(row.at("evictions"), 0) << command;
  }
  EXPECT_EQ(Rows("pagesim run lab --policy lru --frames 4 --no-events")
                .at(0)
                .at("evictions"),
            4);
  EXPECT_THAT(Sh("pagesim run lab --frames 3 --reorder 2").err,
              HasSubstr("left out 4 events"));
  EXPECT_THAT(Sh("pagesim convert lab -o lab.csv").err,
              HasSubstr("cannot hold events"));
  EXPECT_THAT(Sh("pagesim convert lab -o lab.din").err,
              HasSubstr("wrote 10 references"));
  Out("pagesim convert lab --no-events --to din | cmp - lab.din");
}

TEST_F(EventsInCommands, ExplainShowsThem) {
  const auto step =
      Rows("pagesim explain lab --frames 3").at(0).at("steps").at(3);
  EXPECT_EQ(step.at("events").at(0).at("kind"), "stray-access");
  EXPECT_EQ(step.at("events").at(1).at("freed_frames"), 3);
  EXPECT_EQ(step.at("freed"), nlohmann::json({"p1:1", "p1:2", "p1:4"}));
  EXPECT_EQ(step.at("memory"), nlohmann::json({"p2:1", nullptr, nullptr}));
}

TEST_F(EventsInCommands, APlugInOfVersionOneHearsOfAFreedPageAsUnmapped) {
  Out("cc -shared -fPIC $PROJECT/tests/cli/version1/plugin.c -o old.so");
  Out("pagesim grade old.so --against clock --frames 2,3 --lookahead 0,1 lab");
}

// The frames are freed in order of address, not of arrival. Only then does a
// hand that takes them in turn differ from FIFO.
TEST_F(EventsInCommands, GradeShowsADifferenceThatNeedsThem) {
  Write("turns.c", R"(#include "pagesim_policy.h"
    static int hand;
    static int choose(pagesim_machine* sim) { return hand++ % sim->frames; }
    PAGESIM_POLICY(.choose_victim = choose);)");
  Write("order",
        "START 1\n1 r 2000 0\n1 r 1000 0\nSTOP 1\nSTART 1\n1 r 5000 0\n1 r "
        "6000 0\n1 r 7000 0\n");
  const Outcome outcome =
      Sh("pagesim grade turns.c --against fifo --frames 2 --lookahead 0 order");
  EXPECT_EQ(outcome.status, 1);
  EXPECT_THAT(outcome.out, HasSubstr("exits, which frees 2 pages"));
}

TEST_F(EventsInCommands, ShardsOfTracesThatDifferOnlyInEventsDoNotMerge) {
  const std::string run =
      "pagesim run lab --policy lru,fifo --frames 3 --shard ";
  Out(run + "1/2 > one; sed -i '/^e 0/d' lab; " + run + "2/2 > two");
  EXPECT_EQ(Sh("pagesim merge one two").status, 2);
}

}  // namespace
}  // namespace pagesim
