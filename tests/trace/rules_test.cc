// Files that are read by their owner's rule, or by their format's own source.

#include <gmock/gmock.h>

#include <string>

#include "absl/strings/str_cat.h"
#include "tests/trace/reading.h"

namespace pagesim {
namespace {

using testing::HasSubstr;

ReadOptions Matching(const std::string& pattern) {
  ReadOptions options;
  options.match = pattern;
  return options;
}

TEST(Match, MakesEachMatchAReference) {
  EXPECT_EQ(Read("542\n55\n", Matching(R"((?P<page>\d))")), "5 4 2 5 5");
  EXPECT_EQ(Read("甲乙甲", Matching("(?P<page>.)")), "甲 乙 甲");
  EXPECT_EQ(Read("7-0w-1", Matching(R"((?P<page>\d*)(?P<op>w)?)")), "7 0w 1");
  EXPECT_EQ(
      Read(
          "START 3\nW pid=3 at 0xfff+2\nR pid=4 at 4096\n",
          Matching(
              R"((?P<op>.) pid=(?P<pid>\d+) at (?P<address>\w+)(\+(?P<size>\d+))?)")),
      "0w@3 1w@3 1@4");
  EXPECT_EQ(Read(" L 12 \r\n L 13\r\n", Matching(R"(L (?P<page>\d+)$)")),
            "c d");
}

TEST(Match, SaysWhatItLeftOut) {
  const ReadOptions options = Matching(R"(^R (?P<page>\w+))");
  EXPECT_THAT(
      NotesOn("R 1\nSTART\n\nR 2\nSTOP\n", options),
      HasSubstr("skipped 2 lines with no match; the first is line 2: 'START'"));
  EXPECT_THAT(Read("a\nb\n", options),
              HasSubstr("error: --match finds nothing"));
  EXPECT_THAT(Read("R 1\nR 2\nR x\n", options),
              HasSubstr("error: line 3: 'x'"));
  for (const auto& [pattern, cause] :
       {std::pair{"(", "no regular expression"},
        {R"(\d+)", "named page or address"},
        {"(?P<pages>.)", "did you mean 'page'"},
        {"(?P<page>.)(?P<address>.)", "one group"}})
    EXPECT_THAT(Read("12", Matching(pattern)), HasSubstr(cause));
}

TEST(SkipLines, WorksWithAnyTextAndKeepsTheNumbersOfLines) {
  ReadOptions options;
  options.skip_lines = 3;
  for (const size_t chunk : {size_t{1}, SIZE_MAX}) {
    EXPECT_EQ(Read("9\r\n\r\n9\r\n1\r\n2", options, chunk), "1 2");
    EXPECT_EQ(Read("9\n9\n9\n0041f7a0 W\n", options, chunk), "41fw");
    EXPECT_EQ(Read("\n\n9\npage,op\n1,W\n", options, chunk), "1w");
  }
  EXPECT_THAT(Read("9\n9\n9\n1\n2.5\n", options), HasSubstr("error: line 5: "));
  EXPECT_THAT(Read("9\n9\n9\n", options), HasSubstr("has 3 lines"));
  EXPECT_THAT(Read(Saved(Loaded("1"), "native"), options),
              HasSubstr("--skip-lines does not apply"));
  options.skip_lines = 30'000;
  std::string many;
  for (int line = 0; line <= 30'001; ++line) absl::StrAppend(&many, line, "\n");
  EXPECT_EQ(Read(many, options), "7530 7531");
}

TEST(Addresses, TakeAnyRadixAndAnyPageSize) {
  ReadOptions options = As("addresses");
  options.page_size = 100;
  EXPECT_EQ(Read("99\n100\n1099\n", options), "0 1 a");
  const Trace trace = Loaded("99 100 1099", options);
  EXPECT_EQ(Read(Saved(trace, "addresses"), options), "0 1 a");
  EXPECT_EQ(Read(Saved(trace, "native")), "0 1 a");
  options.page_size = 4;
  options.radix = 2;
  EXPECT_EQ(Read("0011\n100\n0b1100\n", options), "0 1 3");
  EXPECT_THAT(Read("10\n12\n", options),
              HasSubstr("line 2: '12' is not a number in base 2"));
  options = {};
  options.page_size = 100;
  EXPECT_THAT(Read("p map 0\np read 0", options),
              HasSubstr("not a power of two"));
}

TEST(JsonLines, IsATableWhoseColumnsAreItsKeys) {
  ReadOptions options;
  options.columns.page = "io.page";
  options.columns.operation = "dirty";
  const std::string text = R"({"io": {"page": [1, 2]}, "dirty": [false, true]}
{"event": "start"}
{"dirty": true, "io": [{"page": 3}, {"page": 4}]})";
  EXPECT_EQ(Read(text, options), "1 2w 3w 4w");
  EXPECT_THAT(NotesOn(text, options), HasSubstr("skipped 1 line"));
  EXPECT_EQ(Read(R"({"key": "a#\"b\u00e9"})"), "a#\"bé");
  EXPECT_EQ(Read("// A log\n```json\n" + text + "\n```\n", options),
            "1 2w 3w 4w");
  EXPECT_THAT(Read(text), HasSubstr("the keys are io.page, dirty, event"));
  for (const auto& [last, cause] :
       {std::pair{R"({"io": {"page": 1}})", "line 4: 'dirty' has no value"},
        {R"({"io": {"page": [1, 2, 3]}, "dirty": [0, 1]})",
         "line 4: 'dirty' has 2 values"},
        {R"({"io": {"page": [1, 2]}, "dirty": [1]})",
         "line 4: 'dirty' has 1 value"},
        {R"({"io": {"page": [1, null]}, "dirty": 1})",
         "line 4: 'io.page' has no value"},
        {R"({"io": {"page": 1.5}, "dirty": 0})",
         "line 4: '1.5' is not a whole"},
        {R"({"io": {"page": 1)", "line 4: the JSON object is cut off"}})
    EXPECT_THAT(Read(text + "\n" + last, options), HasSubstr(cause));
  EXPECT_THAT(Read("[\n{\"page\": 1}\n]\n"), HasSubstr("jq -c"));
}

TEST(JsonLines, HeedsKeysThatComeLate) {
  std::string text;
  for (int line = 0; line < 300; ++line) text += "{\"page\": 1}\n";
  text += R"({"page": 2, "pid": 7, "block": "b"})";
  EXPECT_THAT(NotesOn(text), HasSubstr("the key 'pid' was not used"));
  ReadOptions options;
  options.columns.page = "block";
  EXPECT_EQ(Read(text, options), "b");
  options.columns.page = "blok";
  EXPECT_THAT(
      Read(text, options),
      HasSubstr(
          "no line has a value for 'blok'; the keys are page, pid, block"));
}

TEST(Mooncake, KeepsTheStartOfAChainThatALimitCuts) {
  ReadOptions options;
  options.limit = 2;
  EXPECT_EQ(Read(R"({"hash_ids": [7, 8, 9]})", options), "1 0");
  EXPECT_THAT(Read(R"({"hash_ids": [7, null]})"), HasSubstr("no null"));
  EXPECT_EQ(Read(R"({"meta": {"hash_ids": [1]}, "page": 3})"), "3");
}

TEST(Formats, FollowTheirOwnSources) {
  EXPECT_EQ(Read("m 1000 4\nc 2000 4\n", As("din")), "1");
  EXPECT_EQ(Read("3 1000\n4 2000\n", As("din")), "1");
  EXPECT_EQ(
      Read("fio version 3 iolog\n0 /f sync_file_range 0 0\n1 /f write 0 512\n"
           "fio version 3 iolog\n0 /f read 4096 512\n"),
      "0w@/f 1@/f");
  EXPECT_EQ(Read("0.5 0 8 8 3\n1.5 0 16 8 2\n2.5 0 8 8 11\n", As("disksim")),
            "1@0 2w@0 1@0");
  EXPECT_EQ(Read("1 1: W0.T1 read 8 byte(s) @ 0x2000\n2 1: W1.T1 read 8 "
                 "byte(s) @ 0x2000\n"),
            "2@W0 2@W1");
  EXPECT_EQ(Read("0x401100: R 0x614300; TID: 900\n"), "614");
  EXPECT_EQ(Read("0,\"a,2,0,1,get,0\n0,b\",2,9,1,set,0\n"), "\"a b\"w");
  EXPECT_THAT(
      NotesOn("8,0 1 1 0.1 41 Q R 8 + 8 [a]\n8,0 1 2 0.2 41 D R 8 + 8 [a]\n"
              "8,16 1 3 0.3 41 D R 8 + 8 [a]\n"),
      HasSubstr("left out 1 request"));
}

}  // namespace
}  // namespace pagesim
