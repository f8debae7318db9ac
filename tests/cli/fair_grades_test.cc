// A grade depends on the submission alone: not on the machine, the other
// students, or choices that pagesim made for it.

#include <gmock/gmock.h>

#include "absl/strings/substitute.h"
#include "tests/cli/results.h"

namespace pagesim {
namespace {

using nlohmann::json;
using testing::HasSubstr;

class FairGrades : public ResultsShell {
 protected:
  void SetUp() override {
    ResultsShell::SetUp();
    // A FIFO that reads memsim's format.
    Write("sim.awk", R"({ page = substr($1, 1, length($1) - 3)
  if (!(page in held)) {
    if (faults >= frames) delete held[queue[faults - frames]]
    queue[faults++] = page; held[page]
  } }
END { print "Page faults: " faults })");
    // It breaks ties by frame, where opt breaks them by last use.
    Write("opt.py", R"(def choose_victim(sim):
    distance, ahead = {}, 1
    while (page := sim.upcoming(ahead)) is not None:
        distance.setdefault(page, ahead)
        ahead += 1
    return max(range(sim.frames), key=lambda f: distance.get(sim.page_in(f), ahead))
)");
    Write("lru.py", R"(used = {}
def access(sim, frame, is_write): used[frame] = sim.time
def choose_victim(sim): return min(used, key=used.get)
)");
  }

  // Expects status 2, and no grade.
  void ExpectMachineFailure(const std::string& command,
                            const std::string& cause) const {
    const Outcome outcome = Sh("rm -f g.csv; " + command + " --csv g.csv");
    EXPECT_EQ(outcome.status, 2) << command << outcome.out;
    EXPECT_EQ(outcome.out, "") << command;
    EXPECT_THAT(outcome.err, HasSubstr(cause)) << command;
    EXPECT_NE(Sh("test -e g.csv").status, 0) << command;
  }

  const std::string script_ =
      "pagesim grade --command 'bash sim.sh {frames} {trace}' --against fifo ";
  const std::string fifo_ = "awk -v frames=$1 -f \"$HOME/sim.awk\" \"$2\"\n";
};

TEST_F(FairGrades, OptMustChooseEveryVictimItself) {
  Write("Opt.java", R"(import pagesim.*;
public class Opt implements Policy {
  public int chooseVictim(Machine sim) {
    int best = 0; long farthest = 0;
    for (int frame = 0; frame < sim.frames(); ++frame) {
      if (!sim.inWindow(frame)) return frame;
      int page = sim.pageIn(frame); long ahead = 1;
      while (sim.upcoming(ahead) != page) ++ahead;
      if (ahead > farthest) { farthest = ahead; best = frame; }
    }
    return best;
  }
})");
  Write("opt.c", R"(#include "pagesim_policy.h"
static int choose(pagesim_machine* sim) {
  int best = 0; uint64_t farthest = 0;
  for (int frame = 0; frame < sim->frames; ++frame) {
    uint64_t ahead = 1;
    while (sim->upcoming(sim, ahead) != PAGESIM_NONE && sim->upcoming(sim, ahead) != sim->page_in(sim, frame)) ++ahead;
    if (ahead >= farthest) { farthest = ahead; best = frame; }
  }
  return best;
}
PAGESIM_POLICY(.choose_victim = choose);)");
  // The trace is longer than an adapter fetches at once.
  Out("pagesim generate zipf:pages=12 -n 2500 -o t");
  for (const std::string file : {"opt.py", "Opt.java", "opt.c"}) {
    Out("pagesim grade " + file +
        " --against opt --frames 3 --lookahead 0,1000");
    const auto rows =
        Rows("pagesim run t --frames 9 --policy opt," + file + ":future=1");
    EXPECT_EQ(rows[0]["faults"], rows[1]["faults"]) << file;
  }
  // Each of these is right about the pages that are never used again.
  Out("sed 's/return max(/return min(/; s/, ahead))/, 0))/' opt.py "
      ">nearest.py");
  Out("sed 's/min(used,/min([f for f in used if not sim.in_window(f)] or "
      "used,/' lru.py >spares.py");
  for (const std::string file : {"nearest.py", "spares.py"}) {
    const Outcome outcome =
        Sh("pagesim grade " + file + " --against opt --lookahead 1000");
    EXPECT_EQ(outcome.status, 1) << file;
    EXPECT_THAT(outcome.out, HasSubstr("--policy " + file + ":future=1"))
        << file;
  }
  ExpectRefusal(
      "pagesim run t --frames 3 --policy opt.c:future=1 --lookahead 2",
      "takes no lookahead");
}

TEST_F(FairGrades, ACaseThatOffersNoChoiceIsRefused) {
  const std::string grade = "pagesim grade lru.py --against fifo ";
  ExpectRefusal(grade + "--frames 1", "tests nothing");
  // The pager picks the first victim, and the window leaves one page for the
  // second.
  ExpectRefusal(grade + "--refs '1 2 3 1 2 3' --frames 2 --lookahead 9",
                "tests nothing");
  Out(grade + "--refs '1 2 3 1 2 3' --frames 2");
}

TEST_F(FairGrades, OnlyProcessorTimeIsCharged) {
  Write("naps.py",
        "import time\ndef start(sim): time.sleep(2.5)\ndef choose_victim(sim): "
        "return 0\n");
  const std::string flags = "--refs '1 2 3' --frames 2 --time-limit 1";
  Out("pagesim grade naps.py --against fifo " + flags);
  Write("sim.sh", "sleep 1.5; " + fifo_);
  Out("HOME=$PWD " + script_ + flags);
  // Its children's time counts, even in a process group of their own.
  Write("sim.sh", "timeout 100 awk 'BEGIN { while (1); }'; " + fifo_);
  EXPECT_THAT(Sh("COLUMNS=200 " + script_ + flags).out,
              testing::ContainsRegex("within 1.seconds.of.processor.time"));
  Write("sim.sh", "sleep 1000");
  EXPECT_THAT(Sh(script_ + "--time-limit 0.1").out,
              testing::ContainsRegex("sleeps.or.waits"));
}

TEST_F(FairGrades, AFailureOfTheMachineGivesNoGrade) {
  Out("pagesim new-policy p; pagesim new-policy q.py");
  // No file may then hold more than 4 KiB, as on a disk that is nearly full.
  for (const std::string file : {"p.c", "q.py"})
    ExpectMachineFailure(
        "ulimit -f 4; pagesim grade " + file + " --against fifo",
        "File too large");
  Write("sim.sh", "set -e; head -c 99999 /dev/zero >$TMPDIR/work; " + fifo_);
  ExpectMachineFailure("ulimit -f 64; " + script_, "too little room");
  ExpectMachineFailure(
      "CC='cc -Wl,--no-such-option' pagesim grade p.c --against fifo",
      "cannot build even the starter");
  ExpectMachineFailure(
      "pagesim grade --command 'no-such-python sim.py {frames}' --against fifo",
      "not on the PATH");
  Write("python", "#!/bin/sh\n[ \"$2\" = -I ]\n");
  ExpectMachineFailure(
      "chmod +x python; PYTHON=./python pagesim grade q.py --against fifo",
      "runtime did not start");
}

TEST_F(FairGrades, SaysWhichCountsWereCompared) {
  Write("sim.sh", fifo_ + "echo 'Faults per 1000 references: 7'");
  EXPECT_THAT(Out("HOME=$PWD " + script_ +
                  "--frames 3 --gradescope g.json --junit g.xml"),
              HasSubstr("Counts compared: faults.\n"));
  EXPECT_EQ(Out("cat g.json g.xml | grep -c 'Counts compared: faults'"), "2\n");
  Write("sim.sh", fifo_ + "echo 'Writes: 0'");
  EXPECT_THAT(
      Sh("HOME=$PWD " + script_ + "--frames 3").out,
      testing::AllOf(HasSubstr("FAILED"), HasSubstr("faults, writebacks")));
}

TEST_F(FairGrades, NoSimulatorCanChangeTheTeachersTrace) {
  Out("mkdir -p all/{a,b}; pagesim generate zipf:pages=9 -n 99 --to memsim -o "
      "t; cp t before");
  Write("all/a/sim.sh", ": >\"$2\"");
  Write("all/b/sim.sh", fifo_);
  EXPECT_THAT(Sh("HOME=$PWD " + script_ + "all t --frames 3 --csv -").out,
              HasSubstr("\nb,1,1,1,\n"));
  Out("cmp t before");
}

TEST_F(FairGrades, AnInterruptionLeavesNoProcessAndNoFile) {
  // Each of these says that it has begun, and then never ends.
  const std::string spin =
      "mktemp >/dev/null; awk 'BEGIN { while (1); }' & echo $! "
      ">\"$HOME/spinner\"; wait\n";
  Write("sim.sh", spin);
  Write("compiler", "#!/bin/bash\n" + spin);
  Out("chmod +x compiler; mkdir scratch; pagesim new-policy p.java");
  for (const std::string& command : std::vector<std::string>{
           script_, "env JAVAC=./compiler pagesim run --refs 1 --policy p.java",
           "env CC=./compiler pagesim record -o t -- true"}) {
    for (const std::string signal : {"INT", "KILL"}) {
      // After SIGKILL, the clearing up goes on for a moment.
      EXPECT_EQ(Out(absl::Substitute(R"sh(set -m
          export HOME=$$PWD TMPDIR=$$PWD/scratch; unset XDG_CACHE_HOME
          rm -f spinner; $0 &
          until [ -s spinner ]; do sleep 0.05; done; kill -$1 $$!; wait $$!
          for _ in {1..100}; do [ $1 = INT ] || [ -z "$$(ls scratch)" ] || sleep 0.1; done
          ls scratch; grep -s '^State:.[RS]' /proc/$$(cat spinner)/status && kill $$(cat spinner); true)sh",
                                     command, signal)),
                "")
          << command << signal;
    }
  }
}

TEST_F(FairGrades, AMissingSimulatorCostsNoAttempt) {
  for (const std::string program : {"./sim", "python3 sim.py", "python3 -m sim",
                                    "bash sim.sh", "awk -f other.awk"}) {
    const json results = json::parse(
        Sh("pagesim grade --against fifo --prairielearn - --command '" +
           program + " {frames}'")
            .out);
    EXPECT_EQ(results["gradable"], false) << program;
    EXPECT_THAT(results["output"].get<std::string>(), HasSubstr("is missing"))
        << program;
  }
  Out("mkdir empty");
  for (const std::string nothing : {"empty", "absent.py"})
    EXPECT_EQ(json::parse(Sh("pagesim grade " + nothing +
                             " --against fifo --prairielearn -")
                              .out)["gradable"],
              false);
  Write("sim.sh", "cat no-such-table");
  EXPECT_EQ(
      json::parse(Sh(script_ + "--frames 1 --prairielearn -").out)["gradable"],
      true);
}

TEST_F(FairGrades, GradescopeGetsNoTotalThatWouldGiveAHiddenCaseAway) {
  const auto results = [&](const std::string& visibility) {
    Write(
        "r.json",
        R"({"against": "lru", "cases": [{"name": "a", "frames": 2}, {"name": "b", "frames": 3, "visibility": ")" +
            visibility + "\"}]}");
    return json::parse(
        Out("pagesim grade lru.py --rubric r.json --gradescope -"));
  };
  EXPECT_EQ(results("visible")["score"], 2);
  const json hidden = results("after_due_date");
  EXPECT_FALSE(hidden.contains("score"));
  EXPECT_EQ(hidden["tests"][1]["score"], 1);
}

TEST_F(FairGrades, OneStudentsFolderIsOneSubmission) {
  Out("mkdir -p one three sim class/{a,b}; touch "
      "{one,sim}/{README.md,helper.py}; cp lru.py one/mine.py;"
      "pagesim new-policy three/fifo.py; cp lru.py opt.py three; cp sim.awk "
      "sim; cp three/* class/a; cp lru.py class/b");
  const std::string rows = " --csv - | cut -d, -f1-3 | tail -n +2";
  EXPECT_EQ(Out("pagesim grade one --against lru --frames 3" + rows),
            "one,1,1\n");
  EXPECT_EQ(Out("pagesim grade three/ --against lru --frames 3" + rows),
            "three,1,1\n");
  EXPECT_EQ(Out("pagesim grade sim --command 'awk -v frames={frames} -f "
                "sim.awk' --against fifo --frames 3" +
                rows),
            "sim,1,1\n");
  Write(
      "r.json",
      R"({"cases": [{"name": "a", "against": "fifo", "file": "fifo.py", "frames": 3},
      {"name": "b", "against": "lru", "frames": 3}, {"name": "c", "against": "opt", "frames": 3}]})");
  EXPECT_EQ(json::parse(Out(
                "pagesim grade three --rubric r.json --gradescope -"))["score"],
            3);
  EXPECT_EQ(Out("pagesim grade class --rubric r.json" + rows),
            "a,3,3\nb,1,3\n");
  EXPECT_EQ(Out("rm -r class/*; cp lru.py class/a.py; cp lru.py class/lru.py; "
                "pagesim grade class --against lru --frames 3" +
                rows),
            "a.py,1,1\nlru.py,1,1\n");
}

TEST_F(FairGrades, AClassIsNeverTakenForOneStudent) {
  const std::string names =
      " --frames 3 --csv - | tail -n +2 | cut -d, -f1 | xargs";
  Out("mkdir -p sims/{ann,bob} files one/{tests,__pycache__};"
      "for to in sims{,/ann,/bob}; do cp sim.awk $to; done;"
      "cp lru.py files/ann.py; sed s/choose_victim/chose_victim/ lru.py "
      ">files/bob.py;"
      "cp lru.py one/mine.py; echo 'print(1)' >one/tests/t.py; echo 'import "
      "mine' >one/try.py");
  EXPECT_THAT(Out("pagesim grade sims --command 'awk -v frames={frames} -f "
                  "sim.awk' --against fifo" +
                  names),
              HasSubstr("ann bob"));
  EXPECT_EQ(Out("pagesim grade files --against lru" + names),
            "ann.py bob.py\n");
  EXPECT_EQ(
      Out("echo 'print(1)' >one/plot.py; pagesim grade one --against lru" +
          names),
      "one\n");
  EXPECT_EQ(Out("rm -r sims/bob; pagesim grade sims --command 'awk -v "
                "frames={frames} -f sim.awk' --against fifo" +
                names),
            "sims\n");
}

TEST_F(FairGrades, OneCasesFileDoesNotStandInForAnothers) {
  Write(
      "r.json",
      R"({"against": "lru", "cases": [{"name": "a", "file": "a.py", "frames": 3},
      {"name": "b", "file": "b.py", "frames": 3}]})");
  EXPECT_THAT(Sh("mkdir -p class/ann; cp lru.py class/ann/a.py; pagesim grade "
                 "class --rubric r.json --csv -")
                  .out,
              HasSubstr("\nann,1,2,"));
}

TEST_F(FairGrades, ATeachersOptMustBeShownTheFuture) {
  Write("idle.py", "def choose_victim(sim): return 0\n");
  ExpectRefusal("pagesim grade idle.py --frames 3 --against opt.py",
                "opt.py:future=1");
  EXPECT_EQ(
      Sh("pagesim grade idle.py --frames 3 --against opt.py:future=1").status,
      1);
}

TEST_F(FairGrades, ARosterGivesOnlyIdsOfStudents) {
  const std::string quiz = "pagesim quiz --roster r.csv --id-column 1 ";
  Write("r.csv", "s1 Ann Lee\ns2 Bob Ray\n");
  ExpectRefusal(quiz, "only spaces between its columns");
  Write("r.csv", "id,name\ns1,Ann\n");
  const std::string once = Out(quiz);
  Write("r.csv", "id,name\ns1,Ann\nid,name\n");
  EXPECT_EQ(Out(quiz), once);
}

}  // namespace
}  // namespace pagesim
