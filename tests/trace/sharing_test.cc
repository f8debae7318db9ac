// Traces that share pages, as files hold them.

#include <gmock/gmock.h>

#include <map>
#include <set>

#include "absl/strings/str_replace.h"
#include "host/whole_file.h"
#include "tests/trace/programs.h"
#include "tests/trace/reading.h"
#include "trace/lru_filter.h"

namespace pagesim {
namespace {

using testing::HasSubstr;

// All that a run takes from a trace. Files are numbered as they come, so a text
// may number them otherwise.
auto EffectsOf(const Trace& trace) {
  const EventLog& log = trace.events();
  std::vector<std::tuple<std::string, VirtualPage, ProcessId, PageId, bool>>
      routes;
  routes.reserve(log.routes.size());
  for (const auto& [address, page, overwrites, region] : log.routes)
    routes.emplace_back(
        address.is_mapped()
            ? ""
            : trace.labels().file_names[Index(address.file) - 1],
        address.page, address.process, page, overwrites);
  return std::tuple(
      std::vector(trace.references().begin(), trace.references().end()), routes,
      log.changes, log.pages, log.backings, log.most_live_pages,
      trace.labels().process_names, trace.labels().warnings,
      trace.labels().filter);
}

TEST(Sharing, SurvivesAStreamTheNativeFormatAndText) {
  for (uint64_t seed = 0; seed < (kIsSanitized ? 4 : 60); ++seed) {
    SCOPED_TRACE(seed);
    const Trace trace = SharingTraceOf(RandomSharingProgram(seed, 500, true));
    EXPECT_EQ(EffectsOf(SharingTraceOf(ProgramOf(trace))), EffectsOf(trace));
    const std::string native = Saved(trace, "native");
    EXPECT_EQ(native[8], 3);
    EXPECT_EQ(EffectsOf(Loaded(native)), EffectsOf(trace));
    const std::string text = Saved(trace, "events");
    EXPECT_EQ(EffectsOf(Loaded(text)), EffectsOf(trace));

    ReadOptions options;
    options.limit = 1 + seed * 5;
    const Trace start = Loaded(native, options);
    const size_t count = start.references().size();
    EXPECT_TRUE(std::ranges::equal(start.references(),
                                   trace.references().first(count)));
    // A text is cut after a whole access, and so never within a copy.
    EXPECT_THAT(Loaded(text, options).references().size(),
                testing::AnyOf(count, count + 1));
    options = {};
    options.ignores_events = true;
    EXPECT_EQ(Saved(Loaded(native, options), "native")[8], 1);
  }
}

TEST(Sharing, APackedFileStillMeansWhatItDid) {
  std::string text = "p map 0-399\np read-file f 0-3\n";
  for (int loop = 0; loop < 20; ++loop) {
    for (int turn = 0; turn < 1200; ++turn)
      absl::StrAppend(&text, "p read ", 9 * loop + turn % 5, " ",
                      9 * loop + turn % 7 + 1, "\np write ", 300 + turn % 3,
                      "\n");
  }
  std::string bytes =
      ReadWholeFile("tests/trace/samples/packed.native").value();
  const Trace packed = Loaded(bytes);
  EXPECT_NE(packed.summaries(), nullptr);
  EXPECT_TRUE(Saved(packed, "events") ==
              Saved(Loaded(text + "p unmap 0-99\n"), "events"));
  bytes[40] ^= 1;
  EXPECT_THAT(Read(bytes), testing::HasSubstr("byte 16: the file is damaged"));
}

TEST(Sharing, AFileOfVersion3StillMeansWhatItDid) {
  const auto sample = [](const std::string& name) {
    return Loaded(ReadWholeFile("tests/trace/samples/" + name).value());
  };
  EXPECT_EQ(EffectsOf(sample("version3.native")),
            EffectsOf(sample("forks.events")));
  EXPECT_EQ(ProgramOf(sample("version3.native")),
            ProgramOf(sample("forks.events")));
}

TEST(Sharing, KeepsTheMarksOfARecordingInBothFormats) {
  const Trace trace = Loaded(
      "@addresses\n@filter 64\n@note no \\x23 io_uring\n"
      "p write 0x1000\np end-warmup\np read 0x1fff 0x2000\n");
  for (const char* format : {"native", "events"}) {
    const Trace loaded = Loaded(Saved(trace, format));
    EXPECT_EQ(Brief(loaded), "1w@p 1@p 2@p");
    EXPECT_EQ(loaded.marked_warmup(), 1U);
    EXPECT_EQ(loaded.labels().filter, 64U);
    EXPECT_THAT(NotesOn(Saved(trace, format)), HasSubstr("no # io_uring"));
  }
}

TEST(Sharing, AFileThatIsDamagedIsRefusedOrStillMakesSense) {
  const std::string bytes =
      Saved(SharingTraceOf(RandomSharingProgram(3, 70, true)), "native");
  size_t refused = 0;
  for (size_t at = 16; at < bytes.size(); at += kIsSanitized ? 7 : 1) {
    std::string damaged = bytes;
    damaged[at] = static_cast<char>(damaged[at] ^ (1 << at % 3));
    if (!Read(damaged).starts_with("error: ")) {
      EXPECT_EQ(EffectsOf(Loaded(damaged)), EffectsOf(Loaded(bytes))) << at;
    }
    damaged = Resealed(damaged);
    if (Read(damaged).starts_with("error: ")) {
      ++refused;
      continue;
    }
    const Trace trace = Loaded(damaged);
    EXPECT_FALSE(ProgramOf(trace).empty());
    for (const EventLog::Entry& entry : trace.events().entries) {
      for (const PageId page : trace.events().FreedBy(entry))
        EXPECT_EQ(std::ranges::count(trace.references().subspan(entry.at), page,
                                     &Reference::page),
                  0);
    }
  }
  EXPECT_GT(refused, 20U);
}

TEST(Sharing, AReaderSkipsOnlyTheSectionsThatItMay) {
  const std::string bytes =
      Saved(Loaded("@note n\na map 0\na read 0"), "native");
  const auto with_tag = [&](const char* tag) {
    return Read(Resealed(absl::StrReplaceAll(bytes, {{"warnings", tag}})));
  };
  EXPECT_EQ(with_tag("whatever"), "0@a");
  EXPECT_THAT(with_tag("Whatever"), HasSubstr("needs a newer pagesim"));
}

TEST(Sharing, TheFilterLosesNoPageNoCopyAndNoDirtiness) {
  // Which pages are written between one event on pages and the next.
  const auto written = [](const Trace& trace) {
    std::set<std::pair<size_t, PageId>> writes;
    std::map<PageId, size_t> listings;
    std::span<const EventLog::Entry> entries = trace.events().entries;
    for (Position at = 0; at < trace.references().size(); ++at) {
      for (; !entries.empty() && entries[0].at == at;
           entries = entries.subspan(1)) {
        for (const PageId page : trace.events().PagesOf(entries[0]))
          ++listings[page];
      }
      const Reference reference = trace.references()[at];
      if (reference.is_write())
        writes.emplace(listings[reference.page()], reference.page());
    }
    std::multiset<std::pair<size_t, Backing>> kinds;
    for (const auto& [times, page] : writes)
      kinds.emplace(times, trace.events().backings[Index(page)]);
    return kinds;
  };
  for (uint64_t seed = 0; seed < (kIsSanitized ? 5 : 60); ++seed) {
    const Trace trace = SharingTraceOf(RandomSharingProgram(seed, 500));
    const Trace filtered = Filtered(trace, 4 + seed).value();
    EXPECT_LT(filtered.references().size(), trace.references().size());
    EXPECT_EQ(filtered.pages().size(), trace.pages().size()) << seed;
    EXPECT_EQ(written(filtered), written(trace)) << seed;
  }
}

// A page of 8 KiB is read from the file once, and copied once.
TEST(Sharing, JoinsThePagesOfFilesToo) {
  const std::string bytes =
      Saved(Loaded("@addresses\na map 0x4000-0x5fff private f 0x2000\n"
                   "a read-file f 0x2000-0x3fff\na write 0x4000 0x5000\n"),
            "native");
  EXPECT_EQ(Loaded(bytes).pages().size(), 4U);
  ReadOptions options;
  options.page_size = 8192;
  EXPECT_EQ(Loaded(bytes, options).pages().size(), 2U);
}

TEST(EventText, TakesWhatATeacherWouldType) {
  const auto effects = [](const std::string& text) {
    return EffectsOf(Loaded(text));
  };
  const auto plain =
      effects("A map 0-3 shared\nA write 0\nA write 1\nA fork B\nB read 1\n");
  EXPECT_EQ(effects("Forks, week 4\r\n\r\nA Maps 0\u20133 SHARED # c\r\n"
                    "A\twrites 0, 1\r\nA forks B\r\nB reads 0x1"),
            plain);
  EXPECT_EQ(Detect("1 fork 2\n2 read 4096\n"), "events");
  EXPECT_NE(Detect("1 read 4096\n2 write 8192\n"), "events");
}

TEST(EventText, NamesWhatIsWrong) {
  for (const auto& [line, error] : std::map<std::string, std::string>{
           {"a wirte 1", "unknown action 'wirte'; did you mean 'write'?"},
           {"write 1", "the line must start with the name of a process"},
           {"a read", "the line ends where it needs a page"},
           {"a read 3-1", "the range '3-1' ends before it starts"},
           {"a read 1 - 3", "expected a page, or a range such as 0-3"},
           {"a read all", "a range of accesses has at most"},
           {"a fork b", "process 'b' is running already"},
           {"a map 0-3 sharde", "map does not know 'sharde'"},
           {"a protect 1", "protect needs read-only or writable"},
           {"a exit now", "'now' has no meaning here"},
           {"a move all to 1", "the range would move past the end"},
           {"@addresses", "@addresses must come before"}})
    EXPECT_THAT(Read("a fork b\na write 1\nb read 1\n" + line + "\n"),
                HasSubstr("line 4: " + error));
  EXPECT_THAT(Read("a map all sharde\na fork b\nb read 0\n"),
              HasSubstr("line 1: map does not know"));
  EXPECT_THAT(NotesOn("a fork child\nChild read 0\n"),
              HasSubstr("'Child' was not forked"));
  EXPECT_THAT(Read("a map 0 zero-page\na read 0\n"),
              HasSubstr("only reads the page of zeros"));
}

}  // namespace
}  // namespace pagesim
