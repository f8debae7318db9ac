#include "analysis/passes/lru_with_events.h"

#include <gtest/gtest.h>

#include "tests/sanitized.h"
#include "tests/trace/reading.h"
#include "tests/vm/local_program.h"
#include "tests/vm/naive_sharing.h"
#include "tests/vm/running.h"

namespace pagesim {
namespace {

void ExpectCountsOfReplays(const Trace& trace, const Trace& for_pass,
                           const std::vector<uint64_t>& sizes) {
  const std::vector<RunCounts> counts =
      CountLruWithEvents(for_pass, sizes, nullptr).value();
  for (size_t i = 0; i < sizes.size(); ++i) {
    const RunCounts replay =
        RunOn(trace, Config("lru", sizes[i]), {.machine = {}});
    EXPECT_EQ(counts[i].paging, replay.paging) << sizes[i];
    EXPECT_EQ(counts[i].spaces, replay.spaces) << sizes[i];
  }
}

TEST(LruWithEvents, CountsWhatReplaysDoWherePagesAreShared) {
  for (uint64_t seed = 0; seed < (kIsSanitized ? 10 : 200); ++seed) {
    SCOPED_TRACE(seed);
    const Trace trace = SharingTraceOf(RandomSharingProgram(seed, 600));
    ExpectCountsOfReplays(trace, trace, {1, 2, 3, 5, 9, 16, 17, 20, 30, 1000});
  }
}

TEST(LruWithEvents, CountsWhatReplaysDoOnAPackedTrace) {
  for (uint64_t seed = 0; seed < (kIsSanitized ? 1 : 4); ++seed) {
    const Trace trace = Loaded(LocalProgram(seed, /*has_events=*/true));
    ExpectCountsOfReplays(trace, OpenedAsByRun(Saved(trace, "native")),
                          {300, 4, 1, 15, 16, 40, 128, UINT64_MAX / 2});
  }
}

TEST(LruWithEvents, WritesBackAFreedPageOfAFileOfItsOwn) {
  const Trace trace = Loaded(
      "p map 0-9 own-file\np map 10-19 own-private-file\np write 0-19\np read "
      "3 12 25\n"
      "p unmap 0-14\np read 15-19\n");
  ExpectCountsOfReplays(trace, trace, {1, 4, 12, 18, 19, 20});
}

}  // namespace
}  // namespace pagesim
