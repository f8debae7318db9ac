// What a recording makes of system calls, signals and Valgrind's own troubles.

#include <gmock/gmock.h>

#include <array>

#include "absl/strings/str_cat.h"
#include "tests/cli/results.h"

namespace pagesim {
namespace {

using testing::HasSubstr;
using testing::Not;

class RecordedCalls : public ResultsShell {
 protected:
  // In thousands of pages. The program's own are fewer than a hundred.
  struct Case {
    const char* mode;
    int frames;
    // Zero-fills, copies, file reads, file writes, swap-outs, and the peak.
    std::array<int, 6> thousands;
  };

  void SetUp() override {
    ResultsShell::SetUp();
    Out("cc -w -O1 -static \"$PROJECT/tests/cli/programs/calls.c\" -o calls; "
        "head -c 4096000 /dev/zero > data");
  }

  // Every other case has a filter, which must not change these counts.
  void Check(const std::vector<Case>& cases) const {
    bool filters = false;
    for (const auto& [mode, frames, thousands] : cases) {
      filters = !filters;
      const std::string printed =
          Out(absl::StrCat("ulimit -s 32768; pagesim record -o t --children ",
                           filters ? "--filter 8" : "", " ./calls ", mode));
      EXPECT_EQ(printed, Out(absl::StrCat("ulimit -s 32768; ./calls ", mode)));
      if (printed == "unsupported\n") continue;
      const auto row =
          Rows(absl::StrCat("pagesim run t --policy lru --frames ", frames))
              .at(0);
      std::array<int, 6> counted{};
      size_t place = 0;
      for (const char* key :
           {"zero_fills", "copies", "file_reads", "file_writes", "swap_outs",
            "peak_resident_pages"})
        counted[place++] = (row.at(key).get<int>() + 100) / 1000;
      EXPECT_EQ(counted, thousands) << mode;
    }
  }

  // The files must have a cache of their own, which those of tmpfs do not.
  bool IsOnDisk() const { return Out("stat -f -c %T .") != "tmpfs\n"; }
};

TEST_F(RecordedCalls, ReachThePageCache) {
  if (!IsOnDisk()) GTEST_SKIP() << "the test's folder is on tmpfs";
  Check({{"read-and-map", 9000, {0, 0, 1, 0, 0, 1}},
         {"read-vector", 9000, {1, 0, 1, 0, 0, 2}},
         {"write", 9000, {1, 0, 0, 0, 0, 1}},
         {"write-parts", 9000, {0, 0, 1, 1, 0, 1}},
         {"msync", 9000, {0, 0, 1, 2, 0, 1}},
         {"write-sync", 9000, {1, 0, 0, 1, 0, 1}},
         {"sync-twice", 9000, {1, 0, 0, 2, 0, 1}},
         {"will-need", 9000, {0, 0, 1, 0, 0, 1}},
         {"direct", 9000, {1, 0, 0, 0, 0, 1}},
         {"sendfile", 9000, {1, 0, 1, 0, 0, 2}},
         {"copy-range", 9000, {1, 0, 1, 0, 0, 2}}});
}

TEST_F(RecordedCalls, FreeThePagesThatAFileLoses) {
  if (!IsOnDisk()) GTEST_SKIP() << "the test's folder is on tmpfs";
  Check({{"truncate", 9000, {2, 0, 0, 0, 0, 1}},
         {"delete", 9000, {2, 0, 0, 0, 0, 1}},
         {"replace", 9000, {2, 0, 0, 0, 0, 1}},
         {"rename-to-itself", 9000, {1, 0, 0, 0, 0, 1}},
         {"pass-memfd", 9000, {2, 0, 0, 0, 0, 1}},
         {"delete-while-open", 9000, {3, 0, 0, 0, 0, 2}},
         {"forget", 9000, {0, 0, 2, 0, 0, 1}},
         {"memfd", 9000, {2, 0, 0, 0, 0, 1}},
         {"memfd", 500, {2, 0, 0, 0, 1, 0}}});
}

TEST_F(RecordedCalls, TouchAndFreeMemory) {
  Check({{"kernel-fills", 9000, {1, 0, 0, 0, 0, 1}},
         {"receive-little", 9000, {0, 0, 0, 0, 0, 0}},
         {"send-little", 9000, {0, 0, 0, 0, 0, 0}},
         {"zeros", 9000, {0, 0, 0, 0, 0, 0}},
         {"populate", 9000, {1, 0, 0, 0, 0, 1}},
         {"free-lazily", 1100, {2, 0, 0, 0, 0, 1}},
         {"remove", 9000, {2, 0, 0, 0, 0, 1}},
         {"heap", 9000, {5, 0, 0, 0, 0, 4}},
         {"stack", 9000, {6, 0, 0, 0, 0, 6}},
         {"resume", 9000, {1, 0, 0, 0, 0, 1}}});
  if (Out("pagesim record -o t ./calls lock") != "") return;
  EXPECT_LT(
      Rows("pagesim run t --policy lru --frames 1100").at(0).at("swap_ins"),
      20);
}

TEST_F(RecordedCalls, ShareAndCopyAcrossForks) {
  Check({{"fork-read", 9000, {1, 0, 0, 0, 0, 1}},
         {"fork-write", 9000, {1, 1, 0, 0, 0, 2}},
         {"fork-shared", 9000, {1, 0, 0, 0, 0, 1}},
         {"fork-without", 9000, {1, 0, 0, 0, 0, 1}},
         {"fork-wiped", 9000, {2, 0, 0, 0, 0, 2}},
         {"segment", 9000, {2, 0, 0, 0, 0, 1}},
         {"killed", 9000, {2, 0, 0, 0, 0, 1}},
         {"killed-unseen", 9000, {2, 0, 0, 0, 0, 1}}});
}

TEST_F(RecordedCalls, AreKeptWhenAnExecFails) {
  Out("echo '#!/no/such' > bad; chmod +x bad");
  for (const char* flag : {"--children", ""}) {
    const auto result = Sh(absl::StrCat("rm -f t; pagesim record -o t ", flag,
                                        " -- sh -c 'exec ./bad'"));
    EXPECT_THAT(result.err,
                testing::AllOf(HasSubstr("Valgrind"), HasSubstr("exec"),
                               Not(HasSubstr("went on as"))));
    EXPECT_GT(Rows("pagesim run t --policy lru --frames 99").at(0).at("faults"),
              0);
  }
}

TEST_F(RecordedCalls, BlameValgrindForWhatItLacks) {
  const auto notes = [&](const std::string& mode) {
    return Sh("pagesim record -o t --children ./calls " + mode).err;
  };
  for (const char* mode : {"new-instruction", "new-instruction-in-child"}) {
    EXPECT_THAT(notes(mode),
                testing::AllOf(
                    HasSubstr("Valgrind lacks an instruction that calls uses"),
                    Not(HasSubstr("ended by a signal"))));
    EXPECT_THAT(Sh("pagesim info t").err, HasSubstr("Valgrind lacks"));
  }
  EXPECT_THAT(notes("trap"), testing::AllOf(HasSubstr("ended by a signal"),
                                            Not(HasSubstr("Valgrind"))));
  EXPECT_THAT(notes("unknown-call"),
              HasSubstr("Valgrind lacks system call 999"));
}

TEST_F(RecordedCalls, EndTheWarmUpAtAMarker) {
  Out("pagesim record -o t ./calls mark");
  const std::string run = "pagesim run t --policy lru --frames 9000";
  EXPECT_NEAR(Rows(run).at(0).at("faults"), 2010, 10);
  EXPECT_NEAR(Rows(run + " --warmup 0").at(0).at("faults"), 3050, 50);
}

TEST_F(RecordedCalls, AServerIsWarmedUpAndStoppedBySignals) {
  for (const char* signal : {"INT", "TERM"}) {
    Out(absl::StrCat(R"(set -m; rm -f ready go-on done t
        pagesim record -o t ./calls serve 2>notes &
        until [ -e ready ]; do sleep 0.05; done; sleep 0.5; kill -USR1 $!
        until grep -q warm-up notes; do sleep 0.05; done; touch go-on
        until [ -e done ]; do sleep 0.05; done; kill -)",
                     signal, " $!; wait $!"));
    EXPECT_THAT(Out("cat notes"), HasSubstr("was stopped by a signal"));
    EXPECT_NEAR(
        Rows("pagesim run t --policy lru --frames 9000").at(0).at("faults"),
        2010, 10);
  }
}

// The shell ignores the signal, and its child is in a session of its own.
TEST_F(RecordedCalls, LeaveNoProcessBehind) {
  Write("stubborn.sh",
        "trap '' TERM; setsid sleep 999 & echo $! >child; wait; wait");
  for (const char* flags : {"", "--children"}) {
    Out(absl::StrCat("rm -f child t; pagesim record -o t ", flags,
                     R"( sh stubborn.sh 2>notes &
        until [ -s child ]; do sleep 0.05; done; kill $!
        until grep -q again notes; do sleep 0.05; done; kill $!; wait $!
        pagesim info t; ! kill -0 $(cat child))"));
  }
  Write("busy.sh", "setsid sleep 999 & echo $! >child; while :; do :; done");
  Out("pagesim record -o t --limit 9M sh busy.sh; ! kill -0 $(cat child)");
}

#ifdef __x86_64__
// Linux 6.12 maps from the top down, and aligns whole multiples of 2 MiB.
TEST_F(RecordedCalls, PlacesMappingsAsLinuxDoes) {
  EXPECT_EQ(Out("pagesim record -o t ./calls places"), "1000 0\n");
}
#endif

TEST_F(RecordedCalls, GivesNoHugePagesToAProgramThatTurnsThemOff) {
  const auto huge_pages = [&](const char* mode) {
    Out(absl::StrCat("pagesim record -o t --filter 8 ./calls ", mode));
    return Rows("pagesim run t --kernel debian --frames 9000 --warmup 0")
        .at(0)
        .at("thp_fault_alloc");
  };
  EXPECT_GT(huge_pages("mark"), 0);
  EXPECT_EQ(huge_pages("no-huge-pages"), 0);
}

}  // namespace
}  // namespace pagesim
