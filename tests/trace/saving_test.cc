#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <cmath>
#include <cstring>
#include <map>

#include "absl/strings/str_join.h"
#include "absl/strings/str_replace.h"
#include "tests/trace/reading.h"
#include "trace/save.h"
#include "trace/trace_builder.h"
#include "trace/workloads/generator.h"

namespace pagesim {
namespace {

using testing::HasSubstr;

Trace Generated(const Recipe& recipe) {
  TraceBuilder builder;
  EXPECT_TRUE(Generator::Make(recipe).value().Run(builder).ok());
  return std::move(builder).Finish({}).value();
}

std::vector<Reference> ReferencesOf(const Trace& trace) {
  return {trace.references().begin(), trace.references().end()};
}

std::string LossesOf(const std::string& text, const char* format,
                     const ReadOptions& options = {}) {
  std::string bytes;
  StringSink sink(bytes);
  return absl::StrJoin(
      SaveTrace(Loaded(text, options), *FindFormat(format).value(), sink)
          .value(),
      "\n");
}

TEST(Saving, EveryWritableFormatReadsBackAndIsDetected) {
  for (const Format* format : AllFormats()) {
    if (format->make_writer == nullptr) continue;
    const Trace trace =
        Generated({.workloads = {"zipf", "scan"},
                   .references = 9000,
                   .write_share = format->holds.writes ? 0.3 : 0,
                   .hashed = format->holds.unit == Unit::kPages});
    const std::string bytes = Saved(trace, format->name);
    // Each line of events names its process.
    EXPECT_TRUE(absl::StrReplaceAll(Read(bytes, As(format->name)),
                                    {{"@program", ""}}) == Brief(trace))
        << format->name;
    EXPECT_EQ(Detect(bytes), format->fit != nullptr ? format->name : "pages");
  }
}

TEST(Saving, PagesThatDifferStayDifferentInEveryFormat) {
  for (const char* text :
       {"page,pid\n1,a\n1,b\n2,a\n1,a\n", "A B A C", "1 0x10000000000001 1"}) {
    const Trace trace = Loaded(text);
    for (const Format* format : AllFormats()) {
      if (format->make_writer == nullptr) continue;
      EXPECT_EQ(
          ReferencesOf(Loaded(Saved(trace, format->name), As(format->name))),
          ReferencesOf(trace))
          << format->name;
    }
  }
}

TEST(Saving, SaysWhatIsLostAndNoMore) {
  EXPECT_EQ(LossesOf("1000 W\n", "pages"),
            "pages cannot hold writes: they become reads");
  EXPECT_EQ(LossesOf("1000 R\n", "pages"), "");
  EXPECT_THAT(LossesOf("A B", "memsim"), HasSubstr("page names"));
  EXPECT_THAT(LossesOf("page,pid\n1,a\n1,b\n", "oracle-general"),
              HasSubstr("processes"));
  ReadOptions small;
  small.page_size = 256;
  EXPECT_THAT(LossesOf("1000 W\n", "memsim", small),
              HasSubstr("--page-size 256"));
  EXPECT_EQ(LossesOf("1000 W\n", "native", small), "");
}

TEST(Saving, TakesTheFormatFromAFilesName) {
  EXPECT_STREQ(FormatNamedBy("a.CSV.gz")->name, "csv");
  EXPECT_STREQ(FormatNamedBy("a.oracleGeneral.bin.zst")->name,
               "oracle-general");
  EXPECT_EQ(FormatNamedBy("sort.trace"), nullptr);
}

std::string SmallNative() {
  return Saved(Loaded("1000 R\n2000 W\n1000 R\n5000 R\n"), "native");
}

TEST(Native, RefusesEveryChangedBitAndEveryCut) {
  const std::string good = SmallNative();
  ASSERT_EQ(Read(good), "1 2w 1 5");
  ASSERT_EQ(Resealed(good), good);
  for (size_t at = 0; at < good.size(); ++at) {
    std::string bad = good;
    bad[at] = static_cast<char>(bad[at] ^ 1 << at % 8);
    EXPECT_THAT(Read(bad, As("native")), HasSubstr("error: byte ")) << at;
    EXPECT_THAT(Read(good.substr(0, at), As("native")),
                HasSubstr("error: byte "))
        << at;
  }
  EXPECT_THAT(Read(good + good), HasSubstr("damaged"));
}

TEST(Native, RefusesANewerVersionAndBadIdsUnderGoodChecksums) {
  const auto with = [](size_t at, char byte) {
    std::string bytes = SmallNative();
    bytes[at] = byte;
    return Read(Resealed(bytes));
  };
  EXPECT_THAT(with(8, 4), HasSubstr("version 4"));
  EXPECT_THAT(
      with(28, 3 << 1),
      HasSubstr("byte 28: the file is damaged: page id 3 is out of range"));
  EXPECT_THAT(with(20, 2 << 1), HasSubstr("page id 2 is out of range"));
  EXPECT_THAT(with(48, 1), HasSubstr("two ids stand for one page"));
}

TEST(Native, FollowsTheLimitThePageSizeAndThePageTable) {
  ReadOptions options;
  options.limit = 3;
  EXPECT_EQ(Loaded(SmallNative(), options).pages().size(), 2U);
  options = {};
  options.page_size = 8192;
  EXPECT_EQ(Read(SmallNative(), options), "0 1w 0 2");
  options.page_size = 256;
  EXPECT_THAT(Read(SmallNative(), options),
              HasSubstr("cannot be cut into smaller"));
  EXPECT_EQ(Read(Saved(Loaded("1 2"), "native"), options), "1 2");
  options = {};
  options.largest_page = VirtualPage{3};
  EXPECT_THAT(Read(SmallNative(), options), HasSubstr("reference 4: page 0x5"));
}

TEST(Native, TakesAboutFourBytesAReferenceOverSeveralBlocks) {
  const Trace trace =
      Generated({.workloads = {"loop"}, .references = 1'100'001});
  std::string bytes = Saved(trace, "native");
  EXPECT_LT(bytes.size(), 4.01 * 1'100'001);
  EXPECT_TRUE(ReferencesOf(Loaded(bytes)) == ReferencesOf(trace));
  bytes[4'300'000] ^= 2;
  EXPECT_THAT(Read(bytes), HasSubstr("byte 4194320"));
}

std::string PagesOf(const std::string& workload, uint64_t references) {
  return Brief(Generated({.workloads = {workload}, .references = references}));
}

std::map<uint64_t, double> Frequencies(const Recipe& recipe) {
  const Trace trace = Generated(recipe);
  std::map<uint64_t, double> shares;
  for (Position at = 0; at < recipe.references; ++at)
    shares[Number(trace.AccessAt(at).page)] +=
        1 / static_cast<double>(recipe.references);
  return shares;
}

TEST(Workloads, WalkInTheOrderOfTheirDefinitions) {
  EXPECT_EQ(PagesOf("loop:pages=3", 7), "0 1 2 0 1 2 0");
  EXPECT_EQ(PagesOf("scan:repeat=2", 5), "0 0 1 1 2");
  EXPECT_EQ(PagesOf("matrix-rows:rows=2:columns=4:per-page=2", 9),
            "0 0 1 1 2 2 3 3 0");
  EXPECT_EQ(PagesOf("matrix-columns:rows=2:columns=4:per-page=2", 9),
            "0 2 0 2 1 3 1 3 0");
  EXPECT_EQ(PagesOf("shifting:pages=5:size=1:phase=2:shift=2", 8),
            "0 0 2 2 4 4 1 1");
}

TEST(Workloads, ZipfHasItsLawInShuffledOrder) {
  std::vector<double> shares;
  for (const auto& [page, share] :
       Frequencies({.workloads = {"zipf:pages=20:alpha=0.9"}}))
    shares.push_back(share);
  ASSERT_EQ(shares.size(), 20U);
  EXPECT_FALSE(std::ranges::is_sorted(shares, std::greater()));
  std::ranges::sort(shares, std::greater());
  double total = 0;
  for (int rank = 1; rank <= 20; ++rank) total += std::pow(rank, -0.9);
  for (size_t i = 0; i < 20; ++i)
    EXPECT_NEAR(shares[i], std::pow(i + 1, -0.9) / total, 0.005);
}

TEST(Workloads, MixByWeightOnPagesOfTheirOwn) {
  const auto shares = Frequencies(
      {.workloads = {"hot-cold:hot=1:cold=1:weight=3", "uniform:pages=2"},
       .burst = 3,
       .first_page = 10});
  const std::map<uint64_t, double> expected = {
      {10, 0.6}, {11, 0.15}, {12, 0.125}, {13, 0.125}};
  ASSERT_EQ(shares.size(), expected.size());
  for (const auto& [page, share] : expected)
    EXPECT_NEAR(shares.at(page), share, 0.01);
}

TEST(Workloads, FollowTheSeedAndTheShareOfWrites) {
  Recipe recipe{
      .workloads = {"uniform"}, .references = 10'000, .write_share = 0.3};
  const Trace first = Generated(recipe);
  EXPECT_NEAR(static_cast<double>(first.CountWrites()), 3000, 200);
  EXPECT_TRUE(Brief(Generated(recipe)) == Brief(first));
  ++recipe.seed;
  EXPECT_FALSE(Brief(Generated(recipe)) == Brief(first));
}

}  // namespace
}  // namespace pagesim
