#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "tests/trace/reading.h"

namespace pagesim {
namespace {

using testing::HasSubstr;

ReadOptions Column(const std::string& column) {
  ReadOptions options;
  options.columns.page = column;
  return options;
}

TEST(Csv, AHeaderAloneIsNoTrace) {
  EXPECT_THAT(Read("time,page\n"), HasSubstr("no references"));
}

TEST(Csv, FindsAColumnByNameOrNumber) {
  const std::string table =
      "version,time,op,size,lbn\n1,5,2a,512,16\n1,6,28,512,17\n";
  EXPECT_EQ(Read(table, Column("LBN")), "10 11");
  EXPECT_EQ(Read(table, Column("5")), "10 11");
  EXPECT_THAT(Read(table),
              HasSubstr("try: --address-column lbn --address-unit 512"));
  EXPECT_THAT(Read(table, Column("lba")), HasSubstr("did you mean 'lbn'?"));
  EXPECT_THAT(Read(table, Column("6")), HasSubstr("from 1 to 5"));
  EXPECT_THAT(Read(table, Column("0")), HasSubstr("from 1 to 5"));
  ReadOptions options = Column("lbn");
  options.columns.operation = "op";
  EXPECT_EQ(Read(table, options), "10w 11");
}

TEST(Csv, NeverLosesAFirstDataRow) {
  EXPECT_EQ(Read("1,7\n2,8\n", Column("2")), "7 8");
  EXPECT_EQ(Read("1,7\n", Column("2")), "7");
  EXPECT_EQ(Read("apple,get\npear,set\n", Column("1")), "apple pear");
  EXPECT_EQ(Read("key,1\nlock,2\n", Column("1")), "key lock");
  EXPECT_EQ(Read("apple\npear\n", Column("1")), "apple pear");
  EXPECT_EQ(Read("apple,,get\npear,2,set\nfig,3,get\n", Column("1")),
            "apple pear fig");
  EXPECT_THAT(Read("3x,1\n4,1\n5,1\n", Column("1")), HasSubstr("line 1: '3x'"));
  EXPECT_THAT(Read("time,page\nsoon,later\n1,2\n3,4\n"),
              HasSubstr("line 2: 'later'"));
}

TEST(Csv, FindsTheHeaderUnderTitlesAndInComments) {
  EXPECT_EQ(
      Read("Run 1,,\n,,\nwhen,where,how\n1,7,x\n2,8,y\n", Column("where")),
      "7 8");
  EXPECT_EQ(
      Read("Trace of gcc, first run\nwhen,where\n1,7\n2,8\n", Column("2")),
      "7 8");
  EXPECT_EQ(Read("# when, where\n1, 7\n2, 8\n#eof\n", Column("where")), "7 8");
  EXPECT_EQ(Read("sep=;\n\"when\";\"page\"\n\"1,5\";\"7\"\n2,5;8\n"), "7 8");
  EXPECT_EQ(Read(",page\n0,7\n1,8\n"), "7 8");
  EXPECT_EQ(Read("when   where\n1      7\n2      8\n", Column("where")), "7 8");
  EXPECT_EQ(Read("address\n0x1000\n0x2fff\n"), "1 2");
  EXPECT_EQ(Read("address,op\n0041f7a0,R\n00001000,W\n13f5e2c0,R\n"),
            "41f 1w 13f5e");
}

TEST(Csv, TakesQuotedCellsOverSeveralLines) {
  EXPECT_EQ(Read("page,remark\n1,\"two\nlines, 5\"\n2,x\n"), "1 2");
  EXPECT_THAT(Read("page,remark\n1,x\n2,\"open\n3,x\n"),
              HasSubstr("line 3: a quote is never closed"));
}

TEST(Csv, RefusesRowsThatItWouldMisread) {
  const std::string start = "time,page,size\n1,5,9\n2,6,9\n3,7,9\n";
  for (const char* row : {"4,1,234,9", "4,12", "4,,9", "4,1.23E+15,9", "4,x,9",
                          "4,-1,9", "4,\"1\"2,9"}) {
    EXPECT_THAT(Read(start + row), HasSubstr("error: line 5: ")) << row;
  }
  EXPECT_THAT(Read("key,n\nab12,1\n1.2E+15,1\ncd34,1\n"),
              HasSubstr("line 3: '1.2E+15' was rounded"));
  EXPECT_THAT(Read("page,op\n1,R\n2,X\n"), HasSubstr("line 3: 'X' is neither"));
}

TEST(Csv, ReadsNumbersAsTextOnRequest) {
  ReadOptions options = Column("1");
  EXPECT_EQ(Read("010\n10\n", options), "a a");
  options.text_keys = true;
  EXPECT_EQ(Read("010\n10\n", options), "010 10");
}

TEST(Csv, KeepsBlanksWithinQuotes) {
  EXPECT_EQ(
      Loaded("key,op\n\"a \",R\n\"a\" ,R\n\" a\",R\n a ,R\n").pages().size(),
      3U);
  EXPECT_EQ(Read("page,op\n7.0,R\n"), "7");
  EXPECT_EQ(Read("page,op\n\" 7 \",\" W \"\n"), "7w");
}

TEST(Csv, TakesARadixUnitsWordsAndRepeats) {
  ReadOptions options;
  options.columns = {"", "1", "2", "3", "", "", "4", ""};
  options.radix = 16;
  options.address_unit = options.size_unit = 512;
  options.write_words = {"0"};
  EXPECT_EQ(Read("10 16 0 1\n8 1 1 2\n8 1 1 0\n", options), "2w 3w 1 1");
  options.read_words = {"in"};
  EXPECT_THAT(Read("8 1 IN 1\n8 1 1 1\n", options),
              HasSubstr("line 2: '1' is neither a read (in) nor a write (0)"));
  EXPECT_THAT(Read("ffffffffffffffff 1 0 1\n", options), HasSubstr("64 bits"));
}

TEST(Csv, WritesNamesThatStayTextAndStayDifferent) {
  const std::string saved = Saved(
      Loaded("key,n\n=1+1,1\n'=1+1,1\n\x1b[2J,1\n\"a,b\",1\n#x,1\n"), "csv");
  EXPECT_EQ(saved,
            "name,op\n'=1+1,R\n''=1+1,R\n\\x1b[2J,R\n\"a,b\",R\n\"#x\",R\n");
  EXPECT_EQ(Loaded(saved).pages().size(), 5U);
}

}  // namespace
}  // namespace pagesim
