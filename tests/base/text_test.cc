#include "base/text.h"

#include <gtest/gtest.h>

#include <array>
#include <vector>

#include "base/quantity.h"
#include "base/spec.h"
#include "base/unicode.h"

namespace pagesim {
namespace {

TEST(Printable, KeepsTextAndSpellsOutTheRest) {
  EXPECT_EQ(Printable("größe 页"), "größe 页");
  EXPECT_EQ(Printable("\x1b[2J\n"), "\\x1b[2J\\x0a");
  EXPECT_EQ(Printable("\xc2\x9b"), "\\xc2\\x9b");
  EXPECT_EQ(Printable("\xe0\x80\x9b\xff\xe4"), "\\xe0\\x80\\x9b\\xff\\xe4");
}

TEST(WidthOf, CountsTheColumnsOfATerminal) {
  EXPECT_EQ(WidthOf("größe"), 5U);
  EXPECT_EQ(WidthOf("页面"), 4U);
  EXPECT_EQ(WidthOf("e\u0301"), 1U);
}

TEST(CsvCell, CannotBeAFormulaOrSplitARow) {
  EXPECT_EQ(CsvCell("gcc.trace"), "gcc.trace");
  EXPECT_EQ(CsvCell("=1+1"), "'=1+1");
  EXPECT_EQ(CsvCell("'=1+1"), "''=1+1");
  EXPECT_EQ(CsvCell("@a,\"b\"\n"), "\"'@a,\"\"b\"\"\\x0a\"");
  EXPECT_NE(CsvCell("\\x0a"), CsvCell("\n"));
}

TEST(UnknownName, SuggestsTheNearestOrListsAll) {
  const std::vector<std::string> names = {"lru", "fifo", "opt"};
  EXPECT_EQ(UnknownName("policy", "LUR", names).message(),
            "unknown policy 'LUR'; did you mean 'lru'?");
  for (const std::string slip : {"ffio", "iffo", "fif", "fifoo", "fifp"})
    EXPECT_EQ(UnknownName("policy", slip, names).message(),
              "unknown policy '" + slip + "'; did you mean 'fifo'?");
  for (const std::string other : {"belady", "lhd", "slru", "lrb2", "sfifo"})
    EXPECT_EQ(UnknownName("policy", other, names).message(),
              "unknown policy '" + other + "'; choose from lru, fifo, opt");
}

TEST(Quantity, ReadsCounts) {
  EXPECT_EQ(*ParseCount("010"), 10U);
  EXPECT_EQ(*ParseCount("1_000"), 1000U);
  EXPECT_EQ(*ParseCount("1.5M"), 1'500'000U);
  EXPECT_EQ(*ParseCount("1e9"), 1'000'000'000U);
  EXPECT_EQ(*ParseCount("18446744073709551615"), UINT64_MAX);
  for (const char* bad : {"", "3 4", "-1", "1.5", "3x", "k", "1..2k",
                          "18446744073709551616", "2e19", "1e99"}) {
    EXPECT_FALSE(ParseCount(bad).ok()) << bad;
  }
}

TEST(Quantity, ReadsSizesAndTimes) {
  EXPECT_EQ(*ParseBytes("4K"), 4096U);
  EXPECT_EQ(*ParseBytes("1.5 GiB"), 3U << 29);
  EXPECT_FALSE(ParseBytes("4ib").ok());
  EXPECT_FALSE(ParseBytes("4 8MiB").ok());
  EXPECT_FALSE(ParseNanoseconds("1 5us").ok());
  EXPECT_EQ(*ParseNanoseconds("1.5us"), 1500);
  EXPECT_FALSE(ParseNanoseconds("100").ok());
  EXPECT_FALSE(ParseReal("nan", 0, 1).ok());
  EXPECT_EQ(FormatNanoseconds(1680), "1.68 us");
  EXPECT_EQ(FormatBytes(1023), "1023 B");
  EXPECT_EQ(WithCommas(1234567), "1,234,567");
}

constexpr std::array kParameters = {Parameter{"bits", 1, 1, 8, ""},
                                    Parameter{"share", 0.5, 0, 1, "", false}};

TEST(Arguments, KeepDefaultsAndLabelOnlyWhatWasTyped) {
  const Arguments arguments =
      Arguments::Parse("Clock:BITS=2", kParameters).value();
  EXPECT_EQ(arguments.label(), "clock:bits=2");
  EXPECT_EQ(arguments.Whole("bits"), 2U);
  EXPECT_EQ(arguments.Real("share"), 0.5);
}

TEST(Arguments, RefuseWhatIsWrong) {
  for (const char* bad : {"c:bits=9", "c:bits=1.5", "c:bit=1", "c:bits",
                          "c:", "c:bits=1:bits=2", "c:share=2"}) {
    EXPECT_FALSE(Arguments::Parse(bad, kParameters).ok()) << bad;
  }
  EXPECT_EQ(Arguments::Parse("lru:x=1", {}).status().message(),
            "lru takes no parameters");
}

}  // namespace
}  // namespace pagesim
