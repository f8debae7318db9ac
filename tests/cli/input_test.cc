// Refusals and their offers, numbers in flags, rosters, and tight limits.

#include <gmock/gmock.h>

#include "absl/strings/match.h"
#include "absl/strings/str_split.h"
#include "tests/cli/results.h"

namespace pagesim {
namespace {

using testing::HasSubstr;
using Inputs = ResultsShell;

TEST_F(Inputs, EveryOfferWorks) {
  for (const char* text :
       {"version,time,op,size,lbn\n1,5,2a,512,16\n1,6,28,1024,17\n",
        "4\t20512\tW\n1\t20504\tR\n1\t33340\tR\n2\t47112\tR\n",
        "10 2 0 0\n7 1 0 1\n11 1 0 2\n",
        "When;Block no;What\n1;700;it's\n2;900;WR\n3;700;it's\n",
        "401200\n60c9d0\n"}) {
    Write("t", text);
    const Outcome refusal = Sh("pagesim info t");
    EXPECT_EQ(refusal.status, 2);
    EXPECT_THAT(refusal.err, HasSubstr("[1]"));
    int offers = 0;
    for (const absl::string_view line : absl::StrSplit(refusal.err, '\n')) {
      if (!absl::StartsWith(line, "  try: ")) continue;
      ++offers;
      EXPECT_EQ(Sh("pagesim info t " + std::string(line.substr(7))).status, 0)
          << line;
    }
    EXPECT_TRUE(offers >= 1 && offers <= 4) << refusal.err;
  }
}

TEST_F(Inputs, ANumberInAFlagMeansWhatItSays) {
  const std::string run = "pagesim run --refs '1 2 3 1' --policy lru ";
  for (const char* flags :
       {"--frames '3 4'", "--limit '3 4'", "--memory '4 8KiB'", "--tlb '6 4'",
        "--policy 'aging:tick=1 0'"})
    ExpectRefusal(run + flags, " is not ");
  for (const char* flags :
       {"--frames 1,024", "--lookahead 1,000", "--memory 1,024KiB",
        "--watermarks 1,024", "--frames 16,1,048,576"})
    ExpectRefusal(run + flags, "may be one number or a list");
  ExpectRefusal(run + "--frames 7-1", "must rise");
  ExpectRefusal(run + "--frames 0-2", "at least 1");
  const auto rows = Rows(run + "--frames '1-3, 128'");
  ASSERT_EQ(rows.size(), 4U);
  EXPECT_EQ(rows[2].at("frames"), 3);
  EXPECT_EQ(rows[3].at("frames"), 128);
}

TEST_F(Inputs, ARostersHeaderIsNoStudent) {
  const std::string quiz = "pagesim quiz --roster roster";
  Write("roster", "s1,Ann,student\ns2,Bob,student\n");
  const std::string sheets = Out(quiz);
  EXPECT_THAT(sheets, HasSubstr("Ann"));
  for (const std::string heading :
       {"id,name,role\n", "Autumn term\n,,\nStudent ID,Surname,Role\n"}) {
    Write("roster", heading + "s1,Ann,student\ns2,Bob,student\n");
    EXPECT_EQ(Out(quiz), sheets);
  }
  for (const auto& [roster, students] :
       {std::pair{"Roll No\n1\n2\n", 2U},
        {"alice\nbob\nstudent\ncarol\n", 4U},
        {"Student,Alice\nStudent,Bob\n", 2U}}) {
    Write("roster", roster);
    EXPECT_EQ(Rows(quiz).size(), students) << roster;
  }
}

TEST_F(Inputs, ANativeTraceMayBeOverwrittenOnceItIsLoaded) {
  Out("pagesim generate zipf -n 100k -o t && mkfifo later");
  const std::string flags =
      " --policy lru --frames 9 --processes 2 --output csv";
  const std::string expected =
      Out("echo 1 > last && pagesim run t last" + flags + " | cut -d, -f2-");
  // Opening the pipe blocks until pagesim has loaded the first trace.
  EXPECT_EQ(Out("(exec 3>later; : >t; echo 1 >&3) & pagesim run t later" +
                flags + " | cut -d, -f2-"),
            expected);
}

// The sanitizers reserve terabytes of address space.
#if !defined(__SANITIZE_ADDRESS__) && !defined(__SANITIZE_THREAD__)
TEST_F(Inputs, ALimitOnAddressSpaceIsNoCrash) {
  EXPECT_EQ(Rows("ulimit -v 200000; pagesim run --refs '1 2 1' --frames 1 "
                 "--policy lru")[0]
                .at("faults"),
            3);
  EXPECT_EQ(Rows("ulimit -v 4000000; pagesim run --refs '1 2 1' --frames 1-500 "
                 "--policy lru --threads 400")
                .size(),
            500U);
  // A thread's stack is as large as this limit, so none can start.
  Out("pagesim generate zipf -n 200k -o t.pages.gz");
  EXPECT_EQ(Out("ulimit -v 4000000; ulimit -s 8000000; pagesim run t.pages.gz "
                "--frames 1-3 --threads 4"),
            Out("pagesim run t.pages.gz --frames 1-3"));
  ExpectRefusal("ulimit -v 70000; pagesim generate loop -n 3 -o a.xz",
                "out of memory");
  EXPECT_EQ(Out("ls -A"), "t.pages.gz\n");
}
#endif

}  // namespace
}  // namespace pagesim
