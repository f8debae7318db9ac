// What is chosen, what is refused with which offers, and what gets a note.

#include <gmock/gmock.h>

#include <string>

#include "absl/strings/str_cat.h"
#include "base/bytes.h"
#include "tests/trace/reading.h"

namespace pagesim {
namespace {

using testing::HasSubstr;

// `count` lines, which `line_at(index)` makes.
template <typename LineAt>
std::string LinesOf(int count, LineAt line_at) {
  std::string text;
  for (int index = 0; index < count; ++index)
    absl::StrAppend(&text, line_at(index), "\n");
  return text;
}

int ScatteredAddress(int index) {
  return 4100 + index % 499 * (index % 499) * 7919 % 60000;
}

std::string FirstOffer(const std::string& bytes,
                       const ReadOptions& options = {}) {
  const std::string message = Read(bytes, options);
  const size_t start = message.find("try: ");
  return start == std::string::npos
             ? message
             : message.substr(start + 5, message.find('\n', start) - start - 5);
}

TEST(Detection, AsksWhereTwoReadingsArePlausible) {
  for (const auto& [text, format] :
       {std::pair{"0 1000\n1 2000\n", "din"},
        {"A R\nB W\n", "memsim"},
        {"1,500,4096\n2,300,4096\n3,500,512\n", "webcachesim"}}) {
    EXPECT_THAT(Detect(text), HasSubstr("give --format pages")) << text;
    EXPECT_THAT(Detect(text), HasSubstr("try: --format " + std::string(format)))
        << text;
  }
  EXPECT_THAT(Detect(std::string(100, '\0')), HasSubstr("--format"));
  EXPECT_EQ(Detect("0 1000\n"), "pages");
  EXPECT_EQ(Detect("1 2 3\n4 1 2\n"), "pages");
  EXPECT_EQ(Detect(" L 1000,4\n S 2000,4\n"), "lackey");
  EXPECT_EQ(Detect("R 0x1a00\nW 0x2b00\n"), "din");
}

TEST(Detection, OffersOnlyWhatALayoutAHeaderOrASeparatorTells) {
  EXPECT_EQ(FirstOffer(LinesOf(
                40, [](int i) { return absl::StrCat(i * i % 17, " 1 0 0"); })),
            "--format arc");
  EXPECT_EQ(FirstOffer("401200\n60c9d0\n401208\n"),
            "--format addresses --radix 16");
  EXPECT_EQ(FirstOffer("lba;sectors;type\n8;16;R\n64;8;W\n"),
            "--address-column lba --address-unit 512 --size-column sectors "
            "--size-unit 512 --op-column type");
  EXPECT_EQ(FirstOffer("7 -> 0w -> 1 -> 2\n"),
            "--match '(?P<page>[0-9]+)(?P<op>[RrWw])?'");
  for (const char* text :
       {"1\t20512\tW\n3\t20504\tR\n2\t33340\tR\n",
        "0x1000 P_MEM_RD 5\n0x2000 P_MEM_WR 9\n0x1008 P_MEM_RD 12\n",
        "12 0\n45 1\n33 0\n12 1\n60 0\n45 0\n", "time,block\n0,7\n"})
    EXPECT_THAT(Read(text),
                testing::AllOf(HasSubstr("[2]"), HasSubstr("--column _"),
                               testing::Not(HasSubstr("try:"))));
  EXPECT_THAT(
      Read("0b10\n0b11\n"),
      testing::AllOf(HasSubstr("--radix 2"), testing::Not(HasSubstr("try:"))));
  EXPECT_THAT(Read("93f5e2c093f5e2c093f5\nab12ab12ab12ab12ab12\n"),
              HasSubstr("--text-keys"));
}

TEST(Detection, NamesTheFlagThatMendsALineFarDown) {
  const std::string digits = LinesOf(
      20'000, [](int i) { return absl::StrCat(ScatteredAddress(i), ",R"); });
  EXPECT_THAT(Read("address,op\n" + digits + "7ffe1a20,W\n"),
              HasSubstr("--radix 16"));
  EXPECT_THAT(Read("address,op\n" + digits + "7,X\n"),
              testing::Not(HasSubstr("try:")));
}

TEST(Detection, TakesNoDecimalAddressesForHexInSilence) {
  EXPECT_THAT(Read("R 20512\nW 20504\nR 33340\n"),
              HasSubstr("--address-column _"));
  EXPECT_THAT(NotesOn("20512 R\n20504 W\n"), HasSubstr("--radix 10"));
  EXPECT_THAT(NotesOn("r 0x1\nw 0x2\nr 0x3\n"), HasSubstr("--column"));
}

TEST(Detection, TellsAListThatTakesTurnsFromATable) {
  EXPECT_EQ(Detect(LinesOf(20,
                           [](int row) {
                             std::string line;
                             for (int at = 0; at < 5; ++at)
                               absl::StrAppend(&line, "0 ", 100 + row * 5 + at,
                                               " ");
                             return line;
                           })),
            "pages");
}

TEST(Detection, OffersNoWayRoundDamage) {
  EXPECT_EQ(Read("pid,address,op\n1,4096,R\n2,n/a,W\n1,8192,R\n"),
            "error: line 3: 'n/a' is not a whole number");
  EXPECT_EQ(Read("1 2 3\n4 x 6\n7 8 9\n"),
            "error: line 2: 'x' is not a whole number");
  EXPECT_THAT(Read("device_id,opcode,offset\n"), HasSubstr("error: "));
  EXPECT_THAT(
      Read("lbn,time,op,size,version\n8,5,28,512,1\n", As("cloudphysics")),
      HasSubstr("column 1 is named 'lbn'"));
}

TEST(Detection, NamesAnArchiveEvenUnderAFormat) {
  std::string tar(1024, '\0');
  tar.replace(257, 5, "ustar");
  const std::string lzma = std::string("\x5d\0\0\x80\0", 5) +
                           std::string(8, '\xff') + std::string(51, '\0');
  for (const char* format : {"", "champsim", "pages"}) {
    EXPECT_THAT(Read(Packed(tar, ".xz"), As(format)),
                HasSubstr("a tar archive"));
    EXPECT_THAT(Read(lzma, As(format)), HasSubstr("an lzma archive"));
    EXPECT_THAT(Read("PK\x03\x04 and so on", As(format)),
                HasSubstr("zip archive"));
  }
  EXPECT_THAT(Read("\n<!DOCTYPE html>\n<html>"), HasSubstr("a web page"));
}

TEST(Archives, MayBePaddedOrStartWithAFrameToSkip) {
  const std::string gzip = Packed("1 2\n", ".gz");
  EXPECT_EQ(Read(gzip + std::string(700, '\0'), {}, 100), "1 2");
  EXPECT_THAT(Read(gzip + std::string(9, '\0') + "rubbish"),
              HasSubstr("error: "));
  EXPECT_EQ(Read(std::string("\x5e\x2a\x4d\x18\3\0\0\0abc", 11) +
                 Packed("1 2", ".zst")),
            "1 2");
  EXPECT_EQ(Read(Packed(gzip, ".gz")), "1 2");
}

TEST(Notes, NameTheFlagForWhatWasLeftOut) {
  const std::string table =
      "pid,disk,address,size,op,op_count\n1,0,4096,8,R,2\n2,1,8192,8,W,1\n";
  ReadOptions options;
  options.columns.address = "address";
  for (const char* flags :
       {"--pid-column pid", "--pid-column disk", "--size-column size",
        "--op-column op", "--repeat-column op_count"})
    EXPECT_THAT(NotesOn(table, options), HasSubstr(flags));
  EXPECT_THAT(NotesOn("time,address,op\n1,4096,R\n"),
              testing::Not(HasSubstr("not used")));

  const auto load_store = [](int values) {
    return NotesOn(LinesOf(
        200, [=](int i) { return absl::StrCat("l 0x1000 ", i * 7 % values); }));
  };
  EXPECT_THAT(load_store(2), HasSubstr("--pid-column 3"));
  EXPECT_THAT(load_store(23), testing::Not(HasSubstr("--pid-column")));

  std::string records;
  for (const uint32_t size : {100U, 0U, 100U}) {
    AppendBytes(records, std::array<uint32_t, 6>{1, size, 0, size, UINT32_MAX,
                                                 UINT32_MAX});
  }
  EXPECT_THAT(NotesOn(records), HasSubstr("1 record with a size of 0"));
}

TEST(Notes, RestOnTheWholeFile) {
  ReadOptions options;
  options.columns.page = "2";
  const auto notes = [&](int rows_of_each) {
    return NotesOn(LinesOf(60'000,
                           [=](int i) {
                             return absl::StrCat(41 + i / rows_of_each, " ",
                                                 i % 9);
                           }),
                   options);
  };
  EXPECT_THAT(notes(59'999), HasSubstr("--pid-column 1"));
  EXPECT_THAT(notes(60'000), testing::Not(HasSubstr("--pid-column")));
  // A column that keeps rising is a clock.
  EXPECT_THAT(notes(300), testing::Not(HasSubstr("--pid-column")));
  EXPECT_THAT(NotesOn(LinesOf(900,
                              [](int i) {
                                return absl::StrCat(i < 300 ? 1 : i % 60, " 7");
                              }),
                      options),
              HasSubstr("--pid-column 1"));
  options = {};
  options.page_size = 64;
  EXPECT_THAT(NotesOn("192", options), HasSubstr("--format addresses"));
}

TEST(Notes, SayWhenPagesLookLikeAddresses) {
  EXPECT_THAT(NotesOn(LinesOf(40, ScatteredAddress)),
              HasSubstr("--format addresses"));
  EXPECT_THAT(NotesOn("bf401200\nbf60c9d0\n"),
              HasSubstr("--format addresses --radix 16"));
  EXPECT_THAT(NotesOn("0172327103"), HasSubstr("one page"));
  EXPECT_EQ(NotesOn(LinesOf(40, [](int i) { return 5000 + i; })),
            "format pages (detected)\n");
  EXPECT_EQ(NotesOn(LinesOf(40, ScatteredAddress), As("pages")), "");
}

}  // namespace
}  // namespace pagesim
