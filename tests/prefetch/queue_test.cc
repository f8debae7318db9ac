#include <gtest/gtest.h>

#include <algorithm>

#include "base/next_uses.h"
#include "base/random.h"
#include "prefetch/farthest_page.h"
#include "prefetch/prefetch_queue.h"
#include "tests/prefetch/sequences.h"

namespace pagesim {
namespace {

void Ignore(PageId /*page*/) {}

template <typename Check>
void ForEachCase(Check check) {
  uint64_t seed = 0;
  for (const size_t pages : {2U, 6U, 40U, 500U}) {
    for (const uint64_t size : {1U, 2U, 5U, 39U, 1000U}) {
      for (const auto model :
           {LookaheadModel::kStrong, LookaheadModel::kWeak}) {
        const Sequence sequence =
            RandomSequence(++seed, size < 1000 ? 700 : 100, pages);
        PrefetchQueue queue(sequence, pages, {size, model});
        Random random(seed);
        SCOPED_TRACE(seed);
        check(sequence, Lookahead{size, model}, queue, random);
      }
    }
  }
}

PageSet Contents(PrefetchQueue& queue, const Sequence& sequence) {
  PageSet pages = PagesBetween(sequence, 0, sequence.size());
  std::erase_if(pages, [&](PageId page) { return !queue.Contains(page); });
  return pages;
}

TEST(PrefetchQueue, SlidesToTheWindowOfTheDefinition) {
  ForEachCase([](const Sequence& sequence, Lookahead lookahead,
                 PrefetchQueue& queue, Random& random) {
    for (Position now = 0; now < sequence.size();
         now += random.Below(1 + random.Below(30))) {
      queue.SlideTo(now, Ignore);
      ASSERT_EQ(queue.end(), WindowEnd(sequence, now, lookahead));
      ASSERT_EQ(Contents(queue, sequence), WindowAt(sequence, now, lookahead));
    }
  });
}

TEST(PrefetchQueue, HoldsWhatIsLeftOfEachBlock) {
  ForEachCase([](const Sequence& sequence, Lookahead lookahead,
                 PrefetchQueue& queue, Random& random) {
    for (Position now = 0; now < sequence.size(); now += random.Below(20)) {
      queue.EnterBlockOf(now, Ignore);
      ASSERT_EQ(
          queue.end(),
          WindowEnd(sequence, BlockStart(sequence, now, lookahead), lookahead));
      ASSERT_EQ(Contents(queue, sequence),
                PagesBetween(sequence, now, queue.end()));
    }
  });
}

// Questions are few, because each may trim the stride that is under test.
TEST(PrefetchQueue, StridesExactlyAndReportsEachWatchedPageInTime) {
  ForEachCase([](const Sequence& sequence, Lookahead lookahead,
                 PrefetchQueue& queue, Random& random) {
    PageSet watched;
    for (Position now = 0; now < sequence.size(); now += random.Below(4)) {
      queue.StrideTo(now,
                     [&](PageId page) { EXPECT_EQ(watched.erase(page), 1U); });
      const PageSet window = WindowAt(sequence, now, lookahead);
      ASSERT_TRUE(std::ranges::includes(window, watched));
      if (random.Below(10) > 0) continue;
      const PageId page =
          sequence[std::min(now + random.Below(3 * lookahead.size + 40),
                            sequence.size() - 1)]
              .page();
      ASSERT_EQ(queue.Contains(page), window.contains(page));
      if (!window.contains(page)) continue;
      queue.Watch(page);
      watched.insert(page);
    }
  });
}

TEST(PrefetchQueue, AStrongWindowOutlastsAnyRun) {
  Sequence sequence(200'000, Reference(PageId{0}, false));
  sequence.emplace_back(PageId{1}, false);
  PrefetchQueue queue(sequence, 2, {1});
  for (Position now = 0; now + 1 < sequence.size(); ++now) {
    queue.SlideTo(now, Ignore);
    ASSERT_TRUE(queue.Contains(PageId{1}));
  }
}

TEST(FarthestPage, AgreesWithSearchingTheFuture) {
  const Sequence sequence = RandomSequence(1, 1500, 12);
  const NextUses next_uses(sequence, 12);
  FarthestPage farthest(sequence, 12, next_uses);
  PageSet members;
  Random random(1);
  for (Position now = 0; now < sequence.size(); now += random.Below(4)) {
    farthest.AdvanceTo(now);
    const auto page = static_cast<PageId>(random.Below(12));
    if (members.insert(page).second) {
      farthest.Insert(page);
    } else if (members.size() > 1) {
      members.erase(page);
      farthest.Erase(page);
    }
    const auto next = [&](PageId member) {
      return NextUse(sequence, now, member);
    };
    const PageId last = std::ranges::max(members, {}, next);
    ASSERT_EQ(farthest.Farthest(),
              next(last) < sequence.size() ? last : kNoPage);
  }
}

TEST(NextUses, EqualTheDefinitionOnAnyNumberOfThreads) {
  Sequence sequence = RandomSequence(1, 30'000, 40);
  sequence[5] = sequence[29'000] = {PageId{40}, false};
  for (const size_t threads : {1U, 2U, 5U}) {
    const NextUses next_uses(sequence, 41, threads);
    for (Position at = 0; at < sequence.size(); ++at) {
      ASSERT_EQ(std::min(next_uses.After(at), sequence.size()),
                NextUse(sequence, at + 1, sequence[at].page()));
    }
    for (uint32_t page = 0; page <= 40; ++page)
      EXPECT_EQ(next_uses.First(PageId{page}),
                NextUse(sequence, 0, PageId{page}));
  }
}

}  // namespace
}  // namespace pagesim
