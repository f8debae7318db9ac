// Each format against values worked out by hand.

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <fstream>
#include <sstream>

#include "absl/strings/ascii.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_replace.h"
#include "base/bytes.h"
#include "base/random.h"
#include "tests/trace/reading.h"

namespace pagesim {
namespace {

using testing::HasSubstr;

struct SampleFile {
  const char* name;
  const char* expected;
  bool is_detected = true;

  std::string format() const {
    return std::string(name).substr(std::string(name).find('.') + 1);
  }
  ReadOptions options() const { return As(is_detected ? "" : format()); }
  std::string bytes() const {
    return (std::ostringstream()
            << std::ifstream(absl::StrCat("tests/trace/samples/", name))
                   .rdbuf())
        .str();
  }
};

void PrintTo(const SampleFile& sample, std::ostream* out) {
  *out << sample.name;
}

// Each page is given by its first address.
constexpr const char* kForks = "4@1 0w@1 5@1 5w@1 6w@1 0@1 0w@2 6w@1 0w@2 0@2";

const SampleFile kTextSamples[] = {
    {"numbers.pages", "7 0 1 10 7 0 1 12c"},
    {"names.pages", "A B C A D B"},
    {"plain.addresses", "4 f 1 7 4", false},
    {"course.memsim", "41f 13f5e 5e78w 41fw 7ffd1a2b3"},
    {"course.load-store", "1ffffw 1ffff 30031 0w"},
    {"valgrind.lackey", "401a 1ffefff 1fff000 4033w 4033w 401a"},
    {"toronto.lackey", "4 7 8w 9w 7w"},
    {"dinero.din", "408 10019 70f60w 0 408"},
    {"pin.pinatrace", "bfffe bfffew 8049w"},
    {"accesses.csv", "1@40 2@40 2w@41 2@40 1ew@40"},
    {"keys.csv", "/index.html /a,b /index.html say \"hi\""},
    {"pages.csv", "4b0 23 4b0 12cc9"},
    {"project.cs2200", "401@7 60cw@3 401w@7"},
    {"forks.events", kForks},
};

// Bytes 4,096 to 12,287 of disk 0, then one sector of disk 1, then two sectors
// of disk 0 that lie across the end of a page.
constexpr const char* kTwoDisks = "1@0 2@0 1w@1 2@0 3@0";
constexpr const char* kOneDisk = "1 2 1w 2 3";

const SampleFile kPublishedSamples[] = {
    {"blocks.arc", "a b 7 b 384", false},
    {"disks.disksim", kTwoDisks, false},
    {"disks.spc", kTwoDisks, false},
    {"disks.msr", "1@web_0 2@web_0 1w@web_1 2@web_0 3@web_0"},
    {"disks.alibaba", kTwoDisks},
    {"disks.tencent", kTwoDisks, false},
    {"disk.cloudphysics", kOneDisk, false},
    {"version2.fio", "1@/a 2@/a 1w@/b 2@/a 3@/a"},
    {"version3.fio", "1@/a 2@/a 1w@/b 2@/a 3@/a"},
    {"web.webcachesim", "11 5 11", false},
    {"keys.twitter", "k:1 k,2w k:1 k:3w k:1"},
    {"cpu.ramulator", "2 3 1w 2", false},
    {"cache.ftrace", "1 2 3 8 0 1 1"},
    {"disks.blkparse", "1@8:0 2@8:0 1w@8:16 2@8:0 3@8:0"},
    {"view.drcachesim", "400 401 602 603w"},
    {"extended.din", "408 10019 1001a 70f60w 408"},
    {"sizes.pinatrace", "601 602 7ffd1w 601"},
    {"disk.vscsi", kOneDisk},
    {"version2.vscsi", kOneDisk},
    {"bus.byu", "401 602 602w 7ff", false},
    {"two.cloudsuite", "401 7ffd00001 602w 603w 401"},
    {"version2.lcs", "7 9w 7"},
    {"accesses.jsonl", "1@40 2w@41 3w@41 1@40"},
    {"chains.mooncake", "2 1 0 3 1 0 5 4"},
    {"lab.nyu", "1@0 c@0 1w@1 1w@0"},
};

const SampleFile kBinarySamples[] = {
    {"three.oracle-general", "7 ffffffffffffffff 7"},
    {"two.champsim", "401 7ffd00001 601 602w 401"},
    {"version1.native", "A@1 Bw@1 A@2 A@1 é@2"},
    {"version2.native", "1@0 c@0 1w@1 1w@0"},
    {"version3.native", kForks},
};

class EverySample : public testing::TestWithParam<SampleFile> {};
INSTANTIATE_TEST_SUITE_P(Text, EverySample, testing::ValuesIn(kTextSamples));
INSTANTIATE_TEST_SUITE_P(Binary, EverySample,
                         testing::ValuesIn(kBinarySamples));

INSTANTIATE_TEST_SUITE_P(Published, EverySample,
                         testing::ValuesIn(kPublishedSamples));

TEST_P(EverySample, IsDetectedAndRead) {
  const SampleFile& sample = GetParam();
  EXPECT_EQ(Read(sample.bytes(), As(sample.format())), sample.expected);
  if (sample.is_detected) {
    EXPECT_EQ(Detect(sample.bytes()), sample.format());
  } else if (sample.format() != "addresses") {
    EXPECT_THAT(Detect(sample.bytes()),
                HasSubstr("try: --format " + sample.format()));
  }
  for (const char* suffix : {".gz", ".xz", ".zst"}) {
    EXPECT_EQ(Read(Packed(sample.bytes(), suffix), sample.options()),
              sample.expected)
        << suffix;
  }
}

TEST_P(EverySample, StaysConsistentWhenDamaged) {
  Random random(1);
  constexpr absl::string_view kBytes("0179afxX ,;\"\n\r\t#:RWls\0\xff", 23);
  for (int trial = 0; trial < (kIsSanitized ? 9 : 60); ++trial) {
    std::string bytes = GetParam().bytes();
    for (uint64_t edits = random.Below(4); edits > 0; --edits) {
      bytes.replace(random.Below(bytes.size()), random.Below(3),
                    random.Below(3), kBytes[random.Below(kBytes.size())]);
    }
    ASSERT_EQ(
        Inconsistency(bytes, As(trial % 3 == 0 ? "" : GetParam().format())), "")
        << bytes;
  }
}

std::string Utf16(const std::string& ascii, bool big_endian) {
  std::string wide;
  for (const char c : ascii)
    wide += big_endian ? std::string{'\0', c} : std::string{c, '\0'};
  return wide;
}

class EveryTextSample : public testing::TestWithParam<SampleFile> {};
INSTANTIATE_TEST_SUITE_P(Text, EveryTextSample,
                         testing::ValuesIn(kTextSamples));

TEST_P(EveryTextSample, ReadsTheSameHoweverItWasSaved) {
  const std::string clean = GetParam().bytes();
  const auto with = [&](const char* from, const char* to) {
    return absl::StrReplaceAll(clean, {{from, to}});
  };
  std::vector<std::string> variants = {
      "\xef\xbb\xbf" + clean,
      "\xff\xfe" + Utf16(with("\n", "\r\n"), false),
      "\xfe\xff" + Utf16(clean, true),
      Utf16(clean, false),
      with("\n", "\r\n"),
      with("\n", "\r"),
      with("\n", "\n\n \t\n"),
      with("\n", "  \n"),
      with("\n", ",\n"),
      with(" ", "\u00a0"),
      with(" ", "\xa0"),
      clean.substr(0, clean.size() - 1),
      "Trace for lab 3\n\n" + clean,
      "# made by hand, \"as is\n" + clean,
  };
  if (std::string(GetParam().name) != "keys.csv") {
    variants.insert(variants.end(),
                    {absl::AsciiStrToUpper(clean), with(" ", "\t")});
    if (GetParam().format() != "lackey")
      variants.insert(variants.end(), {with(",", ";"), with(",", "\t")});
    if (std::string(GetParam().name) != "names.pages")
      variants.push_back(absl::AsciiStrToLower(clean));
  }
  for (const std::string& variant : variants)
    EXPECT_EQ(Read(variant, GetParam().options()), GetParam().expected)
        << variant;
}

TEST_P(EveryTextSample, NamesTheLineOfABadRecord) {
  std::string bytes = GetParam().bytes();
  bytes.insert(bytes.find('\n', bytes.find('\n') + 1) + 1, "3x\n");
  for (const char* ending : {"\n", "\r\n", "\r"}) {
    EXPECT_THAT(Read(absl::StrReplaceAll(bytes, {{"\n", ending}}),
                     As(GetParam().format())),
                HasSubstr("error: line 3: "));
  }
}

// Past the sample, so that the lines and CRLFs really do straddle reads.
TEST_P(EveryTextSample, ReadsTheSameWhereverTheReadsFall) {
  const std::string clean =
      absl::StrReplaceAll(GetParam().bytes(), {{"\n", "\r\n"}});
  const std::string body =
      GetParam().format() == "csv" ? clean.substr(clean.find('\n') + 1) : clean;
  std::string bytes = clean;
  std::string expected = GetParam().expected;
  while (bytes.size() < 70'000) {
    bytes += body;
    absl::StrAppend(&expected, " ", GetParam().expected);
  }
  const std::string bad_line =
      absl::StrCat("line ", std::ranges::count(bytes, '\n') + 1, ":");
  for (const size_t chunk : {1U, 61U}) {
    EXPECT_TRUE(Read(bytes, GetParam().options(), chunk) == expected) << chunk;
    EXPECT_THAT(Read(bytes + "3x", GetParam().options(), chunk),
                HasSubstr(bad_line));
  }
}

TEST(Pages, TakesListsAsPeopleTypeThem) {
  EXPECT_EQ(Read("[7, 0, 1]"), "7 0 1");
  EXPECT_EQ(Read("['A', 'B', 'A']"), "A B A");
  EXPECT_EQ(Read("010 10 0xa 0XA"), "a a a a");
  EXPECT_EQ(Read("1\n*\n2 # two\n"), "1 2");
  EXPECT_EQ(Read("7,0,1,2\n0,3,0,4\n2,3,0,3\n2,1,2,0\n"),
            "7 0 1 2 0 3 0 4 2 3 0 3 2 1 2 0");
  EXPECT_EQ(Read("18446744073709551615\n"), "ffffffffffffffff");
  EXPECT_EQ(Read("Frames: 3\nReference string: 7 0 1\n2 0\n"), "7 0 1 2 0");
  EXPECT_EQ(Read("Pages: 10\n7 0\n"), "7 0");
  EXPECT_EQ(Read("refs = [A, B, A]"), "A B A");
  EXPECT_EQ(Read("4,1,3w,0w\n1,3,2,3w\n"), "4 1 3w 0w 1 3 2 3w");
  EXPECT_EQ(Read("L A S B"), "L A S B");
  EXPECT_EQ(Read("S A\nL B\n"), "S A L B");
}

TEST(Pages, TakesALineLongerThanAnyBuffer) {
  std::string line = "Title\n";
  for (int i = 0; i < 100'000; ++i) line += "12, ";
  EXPECT_EQ(Loaded(line).references().size(), 100'000U);
}

TEST(Pages, RefusesWhatIsNoPage) {
  EXPECT_THAT(Read("1\n1.23E+15\n"),
              HasSubstr("line 2: '1.23E+15' was rounded by a spreadsheet"));
  EXPECT_THAT(Read("1\n18446744073709551616\n"),
              HasSubstr("line 2: '18446744073709551616' does not fit"));
  EXPECT_THAT(Read("1\n0041f7a0\n"), HasSubstr("hexadecimal needs 0x"));
  EXPECT_THAT(Read("5\n\"1,234\"\n"), HasSubstr("line 2"));
  EXPECT_THAT(Read("1\n2\nend\n"), HasSubstr("line 3"));
  for (const char* bad : {"-1 2", "1.5", "3x\n4\n", "A 1 B 2", "A -> B",
                          "A → B", "0x", "Frames: 3 4 5\n2 0\n"}) {
    EXPECT_THAT(Read(bad), HasSubstr("error: line 1: ")) << bad;
  }
  EXPECT_THAT(Read("# nothing\n"),
              HasSubstr("no references; a line that starts with #"));
  for (const char* empty : {"", "\n\n", "\xef\xbb\xbf", "\xff\xfe"}) {
    EXPECT_EQ(Read(empty), "error: the trace holds no references");
  }
}

TEST(Titles, AreSkippedWithANoteButBadRecordsAreNot) {
  ReadOptions options;
  std::string notes;
  options.note = [&](const std::string& note) { notes += note + "\n"; };
  EXPECT_EQ(Read("Reference string\n1\n", options), "1");
  EXPECT_EQ(notes,
            "format pages (detected)\nline 1: skipped the title 'Reference "
            "string'\n");
  EXPECT_THAT(Read("ffz3a0 R\n1000 R\n2000 W\n"), HasSubstr("error: line 1"));
  EXPECT_THAT(Read("x 0x1000 1\nl 0x1000 1\ns 0x1000 1\n"),
              HasSubstr("error: line 1"));
}

TEST(Sizes, TouchEveryPageFromTheFirstByteToTheLast) {
  ReadOptions options = As("lackey");
  EXPECT_EQ(Read(" L 00000fff,0\n S 00000fff,4098\n", options), "0 0w 1w 2w");
  EXPECT_EQ(Read(" L ffffffffffffffff,1\n", options), "fffffffffffff");
  EXPECT_THAT(Read(" L ffffffffffffffff,2\n", options),
              HasSubstr("past the end of the address space"));
  EXPECT_THAT(Read(" L 0,1073741825\n", options), HasSubstr("limit of 1 GiB"));
  options.page_size = 256;
  EXPECT_EQ(Read(" L 000001ff,2\n", options), "1 2");
  options.ignore_size = options.data_only = true;
  EXPECT_EQ(Read("I  00000500,1\n L 000001ff,2\nI 600\n", options), "1");
}

TEST(Options, StopAtTheLimitAndRefuseWhatThePageTableCannotHold) {
  ReadOptions options;
  options.limit = 2;
  EXPECT_EQ(Read("1 2 3x\nrubbish", options), "1 2");
  EXPECT_EQ(Read(" L 0,1000000\n", options), "0 1");
  options.largest_page = VirtualPage{255};
  EXPECT_EQ(Read("255\n256\n", options),
            "error: line 2: page 0x100 needs 9 bits, and the page table takes "
            "8; give a larger --page-table, or leave that flag out");
}

TEST(LoadStore, ReadsProcessesOnlyOnRequest) {
  ReadOptions options;
  options.columns.process = "3";
  EXPECT_EQ(Loaded("l 0x1000 0\nl 0x1000 1\n").pages().size(), 1U);
  EXPECT_EQ(Read("l 0x1000 0\nl 0x1000 01\n", options), "1@0 1@1");
  EXPECT_THAT(Read("l 0x1000 0\nl 0x1000\n", options), HasSubstr("line 2"));
  EXPECT_THAT(Read("1000 R\n", options),
              HasSubstr("--pid-column does not apply"));
}

TEST(BinaryFormats, RefuseARecordThatIsCutOff) {
  EXPECT_THAT(Read(kBinarySamples[0].bytes().substr(0, 70)),
              HasSubstr("byte 48: the last record is cut off"));
  EXPECT_THAT(Read(kBinarySamples[1].bytes().substr(0, 127), As("champsim")),
              HasSubstr("byte 64: the last record is cut off"));
}

TEST(Logs, RefuseALastLineThatIsCutOff) {
  EXPECT_THAT(Read(" L 04033e06,8\n S 0403"), HasSubstr("error: line 2: "));
  EXPECT_THAT(Read("l 0x1000 1\ns 0x10"), HasSubstr("error: line 2: "));
  EXPECT_EQ(Read("I 4000\nL 7ff0"), "4 7");
  EXPECT_EQ(Read("SB 0401ab70\nI  0401ab70,3\n"), "401a");
}

TEST(Lcs, RefusesFewerRequestsThanItsHeaderCounts) {
  const std::string bytes = SampleFile{"version2.lcs", ""}.bytes();
  EXPECT_THAT(Read(bytes.substr(0, bytes.size() - 28)),
              HasSubstr("cut off after 2 of its 3 requests"));
}

TEST(OracleGeneral, IsWrittenWithItsNextUses) {
  EXPECT_EQ(Saved(Loaded("7 0xffffffffffffffff 7"), "oracle-general"),
            kBinarySamples[0].bytes());
}

}  // namespace
}  // namespace pagesim
