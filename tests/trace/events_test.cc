// Events as traces hold them, and the filter.

#include <gmock/gmock.h>

#include <map>
#include <set>

#include "tests/trace/programs.h"
#include "tests/trace/reading.h"
#include "trace/lru_filter.h"

namespace pagesim {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

// Without the unmapping that a move implies.
Program Essence(Program program) {
  std::erase_if(program, [](const Action& action) {
    const Event* event = std::get_if<Event>(&action);
    return event != nullptr && event->kind == Event::Kind::kUnmap;
  });
  return program;
}

Program AccessesIn(Program program) {
  std::erase_if(program, [](const Action& action) {
    return std::holds_alternative<Event>(action);
  });
  return program;
}

std::vector<size_t> FreedCounts(const Trace& trace) {
  std::vector<size_t> counts;
  for (const EventLog::Entry& entry : trace.events().entries)
    counts.push_back(trace.events().FreedBy(entry).size());
  return counts;
}

TEST(Events, SurviveAStreamAndTheNativeFormat) {
  for (uint64_t seed = 0; seed < (kIsSanitized ? 5 : 50); ++seed) {
    const Program program = RandomProgram(seed, 500);
    const Trace trace = TraceOf(program);
    EXPECT_EQ(Essence(ProgramOf(trace)), Essence(program));
    const std::string bytes = Saved(trace, "native");
    EXPECT_EQ(bytes[8], 2);
    const Trace loaded = Loaded(bytes);
    EXPECT_EQ(ProgramOf(loaded), ProgramOf(trace));
    EXPECT_EQ(loaded.events().pages, trace.events().pages);
    EXPECT_EQ(loaded.events().backings, trace.events().backings);
    EXPECT_EQ(loaded.most_live_pages(), trace.most_live_pages());

    ReadOptions options;
    options.limit = 1 + seed * 7;
    Program start = AccessesIn(program);
    start.resize(options.limit);
    EXPECT_EQ(AccessesIn(ProgramOf(Loaded(bytes, options))), start);

    options = {};
    options.ignores_events = true;
    const Trace plain = Loaded(bytes, options);
    EXPECT_EQ(ProgramOf(plain), AccessesIn(program));
    EXPECT_EQ(Saved(plain, "native")[8], 1);
  }
}

TEST(Events, ThatAreDamagedAreRefusedOrStillMakeSense) {
  const std::string bytes = Saved(TraceOf(RandomProgram(1, 60)), "native");
  size_t refused = 0;
  for (size_t at = bytes.size() / 4; at < bytes.size() - 64;
       at += kIsSanitized ? 7 : 1) {
    std::string damaged = bytes;
    damaged[at] = static_cast<char>(damaged[at] ^ (1 << at % 3));
    damaged = Resealed(damaged);
    if (Read(damaged).starts_with("error: ")) {
      ++refused;
      continue;
    }
    const Trace trace = Loaded(damaged);
    for (const EventLog::Entry& entry : trace.events().entries) {
      for (const PageId page : trace.events().FreedBy(entry))
        EXPECT_EQ(std::ranges::count(trace.references().subspan(entry.at), page,
                                     &Reference::page),
                  0);
    }
  }
  EXPECT_GT(refused, 10U);
}

// Two regions of 4 KiB share a page of 8 KiB.
TEST(Events, FreeALargePageWithItsLastRegion) {
  using enum Event::Kind;
  const Program program = {Event{kMap, {}, 0, 4095, 12, false},
                           Event{kMap, {}, 4096, 8191, 12},
                           Access{VirtualPage{0}},
                           Access{VirtualPage{1}, {}, true},
                           Event{kDiscard, {}, 4096, 8191, 12},
                           Event{kUnmap, {}, 0, 4095, 12},
                           Event{kUnmap, {}, 4096, 8191, 12}};
  TraceLabels labels;
  labels.from_addresses = true;
  const std::string bytes = Saved(TraceOf(program, labels), "native");
  EXPECT_THAT(FreedCounts(Loaded(bytes)), ElementsAre(0, 0, 1, 1, 0));
  ReadOptions options;
  options.page_size = 8192;
  const Trace joined = Loaded(bytes, options);
  EXPECT_EQ(Brief(joined), "0@a 0w@a");
  EXPECT_THAT(FreedCounts(joined), ElementsAre(0, 0, 0, 0, 1));
}

TEST(Events, CourseFormatsNameWhatIsWrong) {
  const std::string header = "1\n1\n0 9 0 0\n";
  for (const auto& [text, error] : std::map<std::string, std::string>{
           {header + "r 1\n", "line 4: no process is running yet"},
           {header + "c 1\n", "line 4: there is no process 1"},
           {header + "c 0\nr 1\nx 2\n", "line 6: expected c or e"},
           {header + "c 0\nr 10\n", "every access lies outside"},
           {"2\n1\n0 9 0 0\nc 0\nr 1\n",
            "line 4: expected the number of regions of process 1"},
           {"1\n1\n9 0 0 0\nc 0\n", "line 3: the region ends at page 0"},
           {"START 1\n2 r 10 0\n", "line 2: process 2 is not running"},
           {"START 1\n1 r 10 0\nSTART 1\n",
            "line 3: process 1 is running already"},
           {"START 1\n1 r 10 0\n1 r 1", "line 3: expected START or STOP"}})
    EXPECT_THAT(Read(text), HasSubstr(error));
}

TEST(Events, CourseFormatsAreDetectedWithManyProcesses) {
  std::string lab = "300\n";
  std::string project;
  for (int process = 0; process < 300; ++process) {
    lab += "1\n0 63 0 0\n";
    project += "START " + std::to_string(process) + "\n";
  }
  EXPECT_EQ(Read(lab + "c 7\nr 1\n"), "1@7");
  EXPECT_EQ(Read(project + "7 r 1000 0\n"), "1@7");
}

TEST(LruFilter, KeepsJustTheMissesAndMarksThoseOfPagesThatAreThenWritten) {
  for (uint64_t seed = 0; seed < 20; ++seed) {
    const Program program = AccessesIn(RandomProgram(seed, 500));
    const size_t size = 1 + seed % 9;
    Program misses;
    std::vector<size_t> stack;  // Places in `misses`, the oldest use first.
    for (const Action& action : program) {
      const auto& access = std::get<Access>(action);
      const auto found = std::ranges::find_if(stack, [&](size_t place) {
        const auto& miss = std::get<Access>(misses[place]);
        return miss.page == access.page && miss.process == access.process;
      });
      const size_t place = found != stack.end() ? *found : misses.size();
      if (std::erase(stack, place) == 0) misses.push_back(action);
      std::get<Access>(misses[place]).is_write |= access.is_write;
      stack.push_back(place);
      if (stack.size() > size) stack.erase(stack.begin());
    }
    const Trace filtered =
        Loaded(Saved(Filtered(TraceOf(program), size).value(), "native"));
    EXPECT_EQ(ProgramOf(filtered), misses);
    EXPECT_EQ(filtered.labels().filter, size);
  }
}

TEST(LruFilter, LosesNoPageAndNoDirtinessAcrossEvents) {
  const auto written = [](const Trace& trace) {
    std::set<PageId> pages;
    for (const Reference reference : trace.references()) {
      if (reference.is_write()) pages.insert(reference.page());
    }
    return pages;
  };
  for (uint64_t seed = 0; seed < 30; ++seed) {
    const Trace trace = TraceOf(RandomProgram(seed, 500));
    const Trace filtered = Filtered(trace, 1 + seed).value();
    EXPECT_LT(filtered.references().size(), trace.references().size());
    EXPECT_TRUE(std::ranges::equal(filtered.pages(), trace.pages()));
    EXPECT_EQ(filtered.events().pages, trace.events().pages);
    EXPECT_EQ(written(filtered), written(trace));
  }
}

}  // namespace
}  // namespace pagesim
