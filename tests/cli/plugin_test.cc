#include <gmock/gmock.h>

#include "tests/cli/results.h"

namespace pagesim {
namespace {

using nlohmann::json;
using testing::HasSubstr;

class Plugin : public ResultsShell {
 protected:
  // `body` is on line 7, in `helper`.
  void WritePolicy(const std::string& name, const std::string& body,
                   const std::string& start = "") const {
    Write(
        name,
        "#include <assert.h>\n#include <stdio.h>\n#include "
        "<stdlib.h>\n#include \"pagesim_policy.h\"\nint* array;\n"
        "static int helper(pagesim_machine* sim) {\n" +
            body +
            "\nreturn 0; }\n"
            "static void start(pagesim_machine* sim) {" +
            start +
            "}\n"
            "static int choose(pagesim_machine* sim) { return helper(sim); }\n"
            "PAGESIM_POLICY(.start = start, .choose_victim = choose);\n");
  }
};

struct Mistake {
  const char* name;
  const char* body;
  const char* message;
};

constexpr Mistake kMistakes[] = {
    {"crash", "return *array;", "crashed on a null pointer, at reference 4"},
    {"hang", "for (;;) {}", "did not return within 2 seconds, at reference 4"},
    {"allocate", "array = malloc(4);", "allocated memory, at reference 4"},
    {"exit", "exit(0);", "called exit, at reference 4"},
    {"assert", "assert(sim->frames > 9);", "aborted, at reference 4"},
    {"divide", "return (int)sim->time / (sim->frames - 3);",
     "divided by zero, at reference 4"},
    {"ask", "return sim->dirty(sim, -1);",
     "asked about frame -1, at reference 4"},
};

TEST_F(Plugin, MistakesAreTracedToTheirLine) {
  for (const auto& [name, body, message] : kMistakes) {
    WritePolicy("p.c", body);
    const Outcome outcome =
        Sh("pagesim run --refs '1 2 3 4' --frames 3 --policy ./p.c");
    EXPECT_EQ(outcome.status, 1) << name;
    EXPECT_EQ(outcome.out, "") << name;
    EXPECT_THAT(outcome.err, HasSubstr(message));
    EXPECT_THAT(outcome.err,
                HasSubstr("in helper at p.c:7\n  in choose at p.c:10"));
  }
}

TEST_F(Plugin, EqualsTheBuiltInPolicyUnderEveryOption) {
  Out("pagesim generate zipf:pages=50 loop:pages=30 --burst 9 --writes 0.3 -n "
      "3000 -o t.trace && "
      "pagesim new-policy mine && cp $PROJECT/examples/lab/teacher/solution.c "
      "clock.c");
  for (const char* options :
       {"--watermarks 1,4 --lookahead 0,3,30",
        "--prefetch on,off --predictor oracle,noisy,markov,readahead "
        "--lookahead 3,30",
        "--prefetch on --predictor stride --watermarks 0,2",
        "--lookahead 2 --lookahead-model resource --watermarks 1,2"}) {
    const std::string run =
        std::string("pagesim run t.trace --frames 12 ") + options;
    const json own = Rows(run + " --policy mine.c,clock.c");
    const json built_in = Rows(run + " --policy fifo,clock");
    ASSERT_EQ(own.size(), built_in.size());
    for (size_t row = 0; row < own.size(); ++row) {
      for (const char* key :
           {"faults", "loads", "writebacks", "tlb_misses", "stall_ns"})
        EXPECT_EQ(own[row].at(key), built_in[row].at(key))
            << options << " " << row << " " << key;
    }
  }
}

TEST_F(Plugin, SeesThePredictorsGuessAndNotTheFuture) {
  WritePolicy(
      "p.c",
      "for (int i = 0; sim->upcoming(sim, i) != PAGESIM_NONE; ++i) "
      "printf(\"<%d>\", (int)sim->page_number(sim, sim->upcoming(sim, i)));");
  const std::string run =
      "pagesim run --refs '1 2 3 4 9 8' --frames 3 --lookahead 2 --policy p.c ";
  EXPECT_THAT(Sh(run + "--predictor stride").err, HasSubstr("<4><5><6><9><8>"));
  EXPECT_THAT(Sh(run).err, HasSubstr("<4><9><8><9><8><8>"));
}

TEST_F(Plugin, ThatDisregardsTheWindowOrFreeFramesCannotHangARun) {
  WritePolicy("p.c", "");
  const std::string flags =
      " --refs '1 2 3 4 5 1 2 3 4 5' --frames 3 --policy p.c ";
  EXPECT_GT(Rows("pagesim run" + flags + "--prefetch on --lookahead 2")[0].at(
                "prefetches"),
            0);
  Out("pagesim explain" + flags + "--prefetch on --lookahead 2");
  const Outcome outcome = Sh("pagesim run" + flags + "--watermarks 0,1");
  EXPECT_EQ(outcome.status, 1);
  EXPECT_THAT(outcome.err, HasSubstr("returned frame 0, which is empty"));
}

TEST_F(Plugin, ShowsBeladysAnomalyButNotItsOwnNoise) {
  Out("pagesim new-policy mine");
  EXPECT_THAT(
      Out("pagesim curve --refs '1 2 3 4 1 2 5 1 2 3 4 5' --policy mine.c"),
      HasSubstr("anomaly"));
  Out("pagesim generate uniform:pages=40 -n 200 -o t.trace");
  for (const char* body : {"return sim->random(sim, sim->frames);",
                           "return rand() % sim->frames;"}) {
    WritePolicy("p.c", body);
    const json rows = Rows("pagesim curve t.trace --policy p.c");
    EXPECT_FALSE(std::is_sorted(rows.begin(), rows.end(),
                                [](const json& a, const json& b) {
                                  return a.at("faults") > b.at("faults");
                                }));
    EXPECT_THAT(Out("pagesim curve t.trace --policy p.c"),
                testing::Not(HasSubstr("anomaly")));
  }
}

TEST_F(Plugin, OtherFailuresExitWithOne) {
  const auto failure = [&](const std::string& file) {
    const Outcome outcome =
        Sh("pagesim run --refs '1 2 3 4' --frames 3 --policy " + file);
    EXPECT_EQ(outcome.status, 1) << outcome.err;
    return outcome.err;
  };
  WritePolicy("p.c", "return 3;");
  EXPECT_THAT(
      failure("p.c"),
      HasSubstr("returned frame 3, at reference 4.\nThe frames are 0 to 2."));
  WritePolicy("p.c", "array[3] = 1;",
              "array = sim->allocate(sim, 3, sizeof(int));");
  EXPECT_THAT(failure("p.c"), HasSubstr("index out of range"));
  WritePolicy("p.c", "return }");
  EXPECT_THAT(failure("p.c"), HasSubstr("p.c:7:"));
  Write("p.c", "int x;");
  EXPECT_THAT(failure("p.c"), HasSubstr("PAGESIM_POLICY"));
  Write(
      "p.c",
      "const int pagesim_abi_version __attribute__((visibility(\"default\"))) "
      "= 2, pagesim_hooks __attribute__((visibility(\"default\"))) = 0;");
  EXPECT_THAT(failure("p.c"), HasSubstr("version 2"));
  Write("p.so", "text");
  EXPECT_THAT(failure("p.so"), HasSubstr("loading failed"));
  ExpectRefusal("pagesim run --refs 1 --policy ./none.c", "none.c");
  ExpectRefusal("CC=no-such-cc pagesim run --refs 1 --policy ./p.c",
                "no-such-cc");
}

TEST_F(Plugin, GlobalsAndPrintfSpoilNoGrid) {
  WritePolicy(
      "Ring.c",
      "static int next; printf(\"%f\\n\", 0.5); return next++ % sim->frames;");
  const json rows = Rows(
      "pagesim generate uniform:pages=9 -n 300 | pagesim run - --policy "
      "./Ring.c,fifo --frames 3,4,7 --threads 4");
  for (size_t row = 0; row < 6; row += 2) {
    EXPECT_EQ(rows[row]["policy"], "./Ring.c");
    EXPECT_EQ(rows[row]["faults"], rows[row + 1]["faults"]);
  }
}

TEST_F(Plugin, WorksAsCAndCppAndALibraryInEveryCommand) {
  Out("pagesim new-policy mine && pagesim new-policy --header "
      ">pagesim_policy.h && cc -shared -fPIC mine.c -o mine.so && "
      "sed 's/= sim->allocate/= (uint64_t*)sim->allocate/' mine.c >mine.cc && "
      "pagesim generate zipf:pages=12 -n 400 --writes 0.4 -o t");
  const json rows = Rows(
      "pagesim run t --frames 5 --lookahead 0,3,7 --policy "
      "fifo,mine.c,mine.so,mine.cc");
  for (size_t row = 3; row < 12; ++row) {
    for (const char* key : {"faults", "writebacks", "tlb_misses"})
      EXPECT_EQ(rows[row][key], rows[row % 3][key]) << row;
  }
  EXPECT_EQ(Rows("pagesim curve t --frames 5 --policy mine.so")[0]["faults"],
            rows[0]["faults"]);
  EXPECT_EQ(Rows("pagesim explain --refs '7 8 9' --frames 2 --policy mine.so")
                [0]["steps"][2]["state"]["loaded"],
            json::parse("[3, 2]"));
  EXPECT_THAT(Out("pagesim report t --frames 5 --policy mine.so -o -"),
              HasSubstr("\"name\":\"mine.so\""));
  ExpectRefusal("pagesim new-policy mine", "exists already");
}

TEST_F(Plugin, CallsEachHookInOrderAndShowsNothingPastTheWindow) {
  Write("p.c", R"(#include <stdio.h>
#include "pagesim_policy.h"
static void start(pagesim_machine* sim) { printf("start %d %d;", sim->frames, sim->pages); }
static void map(pagesim_machine* sim, int frame) { printf("map %d;", (int)sim->page_number(sim, sim->page_in(sim, frame))); }
static void access(pagesim_machine* sim, int frame, bool is_write) { printf("access %d%s;", frame, is_write ? "w" : ""); }
static void tick(pagesim_machine* sim) { printf("tick %d;", (int)sim->time); }
static int choose(pagesim_machine* sim) {
  for (int i = 0; sim->upcoming(sim, i) != PAGESIM_NONE; ++i) printf("sees %d;", sim->frame_of(sim, sim->upcoming(sim, i)));
  sim->write_back(sim, 1);
  return 1;
}
static void unmap(pagesim_machine* sim, int frame) { printf("unmap %d;", frame); }
static void finish(pagesim_machine* sim) { printf("finish"); }
PAGESIM_POLICY(start, map, access, tick, choose, unmap, finish);)");
  const Outcome outcome =
      Sh("pagesim run --refs '5 6w 7 7 5 7' --frames 2 --lookahead 1 --policy "
         "p.c:tick=4 --output vmsim");
  EXPECT_EQ(
      outcome.err,
      "start 2 3;map 5;access 0;map 6;access 1w;sees -1;sees -1;sees 0;unmap "
      "1;map 7;access 1;access 1;tick 4;access 0;access 1;finish");
  EXPECT_THAT(outcome.out, HasSubstr("writes to disk: 1\n"));
}

TEST_F(Plugin, TheStarterIsFifoAndNotLru) {
  EXPECT_THAT(Out("pagesim new-policy mine; pagesim grade mine.c --against "
                  "fifo --lookahead 0,2"),
              HasSubstr("passed"));
  for (const std::string trace : {"", "t --frames 40"}) {
    const Outcome outcome =
        Sh("pagesim generate zipf:pages=90 -n 2000 -o t; pagesim grade mine.c "
           "--against lru --time-limit 100 " +
           trace);
    EXPECT_EQ(outcome.status, 1);
    const size_t from = outcome.out.find("--refs");
    ASSERT_NE(from, std::string::npos) << outcome.out;
    const json rows =
        Rows("pagesim explain --policy fifo,lru " +
             outcome.out.substr(from, outcome.out.find('\\', from) - from));
    EXPECT_LE(rows[0]["references"], 10);
    EXPECT_NE(rows[0]["steps"].back()["victims"][0]["page"],
              rows[1]["steps"].back()["victims"][0]["page"]);
  }
}

TEST_F(Plugin, GradingAFolderGoesOnPastEveryFailure) {
  Out("mkdir -p all/nothing all/zoe/src && pagesim new-policy "
      "all/zoe/src/mine");
  for (const Mistake& mistake : std::span(kMistakes).first(4))
    WritePolicy(std::string("all/") + mistake.name + ".c", mistake.body);
  WritePolicy("all/=frame.c", "return -7;");
  WritePolicy("all/greedy.c", "", "array = calloc(1 << 28, 4); array[0] = 1;");
  WritePolicy("all/syntax<.c", "}");
  const Outcome outcome =
      Sh("pagesim grade all --against fifo --frames 3 --memory-limit 200MiB "
         "--csv grades.csv --junit grades.xml");
  EXPECT_EQ(outcome.status, 1);
  const std::string csv = Out("cat grades.csv");
  for (const Mistake& mistake : std::span(kMistakes).first(4))
    EXPECT_THAT(csv, HasSubstr(mistake.message));
  for (const char* part : {"'=frame.c", "returned frame -7", "200 MiB",
                           "does not compile", "found 0", "\nzoe,1,1,1,\n"})
    EXPECT_THAT(csv, HasSubstr(part));
  EXPECT_EQ(Out("grep -c '<failure' grades.xml; grep -c "
                "'name=\"syntax&lt;.c\"' grades.xml"),
            "8\n2\n");

  WritePolicy("slow.c",
              "for (volatile long i = 0; i < 30000000; ++i) {} static int "
              "next; return next++ % sim->frames;");
  EXPECT_THAT(Sh("pagesim grade slow.c --against fifo --time-limit 0.3").out,
              HasSubstr("within 0.3 seconds"));
  EXPECT_THAT(Sh("pagesim grade slow.c --against all/crash.c").err,
              HasSubstr("nothing was graded"));
}

TEST_F(Plugin, ACrashWhileShrinkingKeepsTheDifference) {
  WritePolicy("my p.c", "static int next; return next++ % 3;");
  Write("a b",
        "0x1000 0x2000 0x3000 0x4000 0x5000 0x6000 0x7000 0x8000 0x1000 0x2000 "
        "0x3000 0x4000");
  EXPECT_THAT(Sh("pagesim grade 'my p.c' 'a b' --format addresses --against "
                 "fifo --frames 4")
                  .out,
              HasSubstr("fifo at time 8 of:\n  pagesim explain 'a b' --format "
                        "addresses --from 1 --steps 12 --frames 4 \\\n    "
                        "--policy 'my p.c'"));
}

TEST_F(Plugin, GradesAreNotLostToABadOutput) {
  Out("pagesim new-policy p");
  ExpectRefusal("pagesim grade p.c --against fifo --csv none/g.csv",
                "none/g.csv");
  EXPECT_THAT(
      Out("pagesim grade p.c --against fifo --csv g.csv | true; cat g.csv"),
      HasSubstr("p.c,1,1"));
  ExpectRefusal("pagesim run --refs '1 2' --output memsim", "one --policy");
  ExpectRefusal("pagesim quiz --policy lru,lru", "twice");
}

TEST_F(Plugin, GradingSparesARubricsFilesAndSaysWhatItLeavesOut) {
  Out("pagesim new-policy mine && echo 1 2 3 4 1 >t.txt");
  Write("r.json",
        R"({"against": "fifo", "cases": [{"name": "a", "trace": "t.txt"}]})");
  ExpectRefusal("pagesim grade mine.c --rubric r.json --csv t.txt",
                "this is an input");
  ExpectRefusal("pagesim grade mine.c --against fifo --csv o --junit o",
                "two outputs");
  ExpectRefusal("pagesim grade mine.c --against fifo --limit 5",
                "no trace for --limit 5");
  EXPECT_NE(Sh("pagesim grade mine.c --against lru-blocked --frames 2,8 "
               "--lookahead 4")
                .err.find("left out a run"),
            std::string::npos);
}

TEST_F(Plugin, ABadRubricIsRefusedByPlace) {
  const auto expect = [&](const std::string& rubric, const std::string& cause) {
    Write("r.json", rubric);
    ExpectRefusal("touch p.c; pagesim grade p.c --rubric r.json",
                  "r.json: " + cause);
  };
  expect("{\n\"cases\": [,", "line 2");
  expect(R"({"cases": []})", "it needs a list");
  expect(R"({"cases": [{"name": "a", "against": "lru", "point": 1}]})",
         "case 1: unknown key 'point'; did you mean 'points'?");
  expect(R"({"cases": [{"name": "a", "against": "lru", "frames": [2, 0]}]})",
         "case 1: frames");
  expect(R"({"cases": [{"name": "a", "against": "lru", "trace": "none"}]})",
         "case 1: none");
  expect(
      R"({"cases": [{"name": "a", "against": "lru", "refs": "1 2", "frames": 2}]})",
      "case 1: every page fits");
  expect(R"({"cases": [{"name": "a", "name": "b"}]})",
         "the key 'name' is given twice");
  expect(R"({"cases": [{"name": "a", "against": "random"}]})",
         "case 1: random is randomised");
}

using Lab = ResultsShell;

TEST_F(Lab, EachStepOfTheAssignmentShowsAGain) {
  const std::string run =
      "pagesim run $PROJECT/examples/lab/traces/phases.txt --frames 8 ";
  const json rivals = Rows(run + "--policy random,fifo");
  double before = std::min(rivals[0]["faults"], rivals[1]["faults"]);
  for (const json& row : Rows(run + "--policy clock --lookahead 0,2,4,7")) {
    EXPECT_LT(row["faults"], (row["lookahead"] == 0 ? 0.8 : 0.92) * before);
    before = row["faults"];
  }
}

TEST_F(Lab, TheHandoutsCommandsWorkAndEachPartEarnsItsPoints) {
  Out("cp -RL $PROJECT/examples/lab/. . && chmod -R u+w . && "
      "teacher/make-autograder.sh source && mkdir submission");
  const auto results = [&](const std::string& hand_in) {
    return json::parse(Out(hand_in + "; AUTOGRADER=$PWD source/run_autograder "
                                     ">/dev/null; cat results/results.json"));
  };
  EXPECT_EQ(results("true")["score"], 0);
  const json starter = results("cp clock.c submission");
  EXPECT_EQ(starter["score"], 0);
  EXPECT_EQ(starter["tests"][0]["status"], "failed");
  EXPECT_EQ(starter["tests"][0]["max_score"], 2);
  EXPECT_THAT(starter["tests"][0]["output"].get<std::string>(),
              HasSubstr("clock.c evicts page"));
  EXPECT_EQ(
      results(
          "grep -v in_window teacher/solution.c >submission/clock.c")["score"],
      6);
  EXPECT_THAT(Out("cp teacher/solution.c clock.c; grep '^pagesim ' handout.md "
                  "| bash -e"),
              HasSubstr("10 of 10 points"));
}

}  // namespace
}  // namespace pagesim
