#include <algorithm>
#include <map>

#include "gtest/gtest.h"
#include "tests/replacement/harness.h"

namespace pagesim {
namespace {

uint64_t NaiveLruMarkingLoads(const Sequence& sequence,
                              const RunConfig& config) {
  PageSet memory;
  PageSet marked;
  std::vector<PageId> by_last_use;
  uint64_t loads = 0;
  const auto use = [&](PageId page) {
    std::erase(by_last_use, page);
    by_last_use.push_back(page);
    marked.insert(page);
  };
  for (Position now = 0; now < sequence.size(); ++now) {
    const PageId page = sequence[now].page();
    PageSet wanted = {page};
    if (!memory.contains(page) &&
        (now == 0 || marked.size() == config.frames)) {
      marked.clear();
      wanted = PagesBetween(
          sequence, now,
          WindowEnd(sequence, now, config.lookahead, memory, config.frames));
    }
    for (const PageId other : wanted) {
      if (!memory.insert(other).second) continue;
      ++loads;
      use(other);
      if (memory.size() <= config.frames) continue;
      const PageId victim = *std::ranges::find_if(
          by_last_use, [&](PageId old) { return !wanted.contains(old); });
      std::erase(by_last_use, victim);
      memory.erase(victim);
    }
    use(page);
  }
  return loads;
}

TEST(LruMarking, EqualsItsDefinition) {
  ForEachCase("lru-marking",
              [](const Sequence& sequence, const RunConfig& config) {
                ASSERT_EQ(CountsOf(sequence, config).loads(),
                          NaiveLruMarkingLoads(sequence, config))
                    << config.Key();
              });
}

TEST(LruMarking, IsLruWithoutLookahead) {
  for (uint64_t seed = 0; seed < 12; ++seed) {
    const Sequence sequence = RandomSequence(seed, 200, 9);
    EXPECT_EQ(Victims(sequence, Config("lru-marking", 1 + seed % 6)),
              Victims(sequence, Config("lru", 1 + seed % 6)));
  }
}

}  // namespace
}  // namespace pagesim
