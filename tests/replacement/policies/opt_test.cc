#include <gtest/gtest.h>

#include <algorithm>
#include <utility>

#include "tests/replacement/naive_policy.h"
#include "tests/replacement/random_choices.h"

namespace pagesim {
namespace {

TEST(Opt, EqualsItsDefinition) {
  ExpectSameAsNaive("opt", [](const Choice& choice) {
    const auto rank = [&](const Candidate& one) {
      return std::pair(NextUse(choice.sequence, choice.now, one.page),
                       SIZE_MAX - one.last_use);
    };
    return std::ranges::max(choice.candidates, {}, rank).page;
  });
}

uint64_t FewestFaults(const Sequence& sequence, Position now, PageSet memory,
                      size_t frames) {
  while (now < sequence.size() && memory.contains(sequence[now].page())) ++now;
  if (now == sequence.size()) return 0;
  const PageSet victims = memory.size() < frames ? PageSet{kNoPage} : memory;
  memory.insert(sequence[now].page());
  uint64_t fewest = UINT64_MAX;
  for (const PageId victim : victims)
    fewest = std::min(
        fewest, FewestFaults(sequence, now, Without(memory, {victim}), frames));
  return fewest + 1;
}

TEST(Opt, EqualsTheBestOfAllSchedules) {
  for (uint64_t seed = 0; seed < 30; ++seed) {
    const Sequence sequence = RandomSequence(seed, 12, 5);
    const size_t frames = 1 + seed % 3;
    EXPECT_EQ(CountsOf(sequence, Config("opt", frames)).faults,
              FewestFaults(sequence, 0, {}, frames));
  }
}

TEST(Opt, GivesTheTextbooksCount) {
  EXPECT_EQ(CountsOf(TextbookSequence(), Config("opt", 3)).faults, 9U);
}

}  // namespace
}  // namespace pagesim
