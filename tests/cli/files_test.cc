// The commands that write files.

#include <gmock/gmock.h>

#include "tests/cli/shell.h"

namespace pagesim {
namespace {

using testing::HasSubstr;
using Files = Shell;

TEST_F(Files, GenerateAndConvertFollowTheFilesName) {
  EXPECT_EQ(Out("pagesim generate loop:pages=2 -n 3"), "0\n1\n0\n");
  EXPECT_EQ(Out("pagesim generate loop -n 2 --writes 1 -o a.trace && pagesim "
                "convert a.trace -o b.csv.gz && gzip -dc b.csv.gz"),
            "page,op\n0,W\n1,W\n");
  EXPECT_EQ(Out("cat a.trace | pagesim convert -"), "00000000 W\n00001000 W\n");
  EXPECT_THAT(Sh("pagesim convert a.trace --to pages").err,
              HasSubstr("cannot hold writes"));
  ExpectRefusal("pagesim generate loop --writes 0.5 -o c.pages",
                "cannot hold writes");
  ExpectRefusal("pagesim generate zpif", "did you mean 'zipf'?");
  EXPECT_EQ(Out("ls -A"), "a.trace\nb.csv.gz\n");
}

TEST_F(Files, AnOutputNeverOverwritesItsInput) {
  Out("echo 1 2 > a; ln -s a link; ln a hard");
  for (const char* command :
       {"convert a -o a", "convert a -o ./link", "convert hard -o a",
        "convert - -o a < a", "convert a >> a", "record -o a -- sort a"}) {
    ExpectRefusal(std::string("pagesim ") + command, "also an input");
  }
  EXPECT_EQ(Out("cat a"), "1 2\n");
}

TEST_F(Files, AFailureLeavesTheOldFileAndNothingElse) {
  Out("echo old > out");
  ExpectRefusal("echo 1 x | pagesim convert - -o out", "line 1");
  // To the writer, a limit on the size of files is a full disk. It would also
  // break a
  // scratch file of ThreadSanitizer's, which does without one if TMPDIR is no
  // folder.
  ExpectRefusal(
      "trap '' XFSZ; ulimit -f 8; TMPDIR=none pagesim generate uniform -o out",
      "out: cannot write");
  ExpectRefusal("pagesim generate uniform -o /dev/full", "No space left");
  ExpectRefusal("pagesim generate uniform -o no/such/folder", "cannot create");
  for (const char* signal : {"INT", "TERM"}) {
    EXPECT_EQ(Sh(std::string("timeout -s ") + signal +
                 " 0.2 pagesim generate uniform -n 1e12 -o out")
                  .status,
              124);
  }
  EXPECT_EQ(Out("ls -A; cat out"), "out\nold\n");
}

TEST_F(Files, ReplacingKeepsALinkAndTheMode) {
  EXPECT_EQ(Out("touch real; chmod 640 real; ln -s real link; pagesim convert "
                "--refs 5 --to pages -o link; cat real; stat -c %a real"),
            "5\n640\n");
}

TEST_F(Files, AClosedPipeEndsAGenerator) {
  EXPECT_THAT(Out("pagesim generate loop -n 1e15 | pagesim run - --limit 70000 "
                  "--frames 1"),
              HasSubstr("70,000 references"));
}

}  // namespace
}  // namespace pagesim
