#include <algorithm>
#include <map>

#include "gtest/gtest.h"
#include "tests/replacement/harness.h"

namespace pagesim {
namespace {

// Follows every branch. A state is the page in each frame, and the counter.
double ExpectedHybridLoads(const Sequence& sequence, const RunConfig& config,
                           size_t rows) {
  std::map<std::pair<std::vector<PageId>, size_t>, double> chances = {
      {{}, 1.0}};
  double loads = 0;
  for (Position now = 0; now < sequence.size(); ++now) {
    const PageId page = sequence[now].page();
    const PageSet window = WindowAt(sequence, now, config.lookahead);
    for (const auto& [state, chance] : std::exchange(chances, {})) {
      auto [memory, row] = state;
      const bool is_hit = std::ranges::count(memory, page) > 0;
      loads += is_hit ? 0 : chance;
      if (is_hit || memory.size() < config.frames) {
        if (!is_hit) memory.push_back(page);
        chances[{memory, row}] += chance;
        continue;
      }
      std::vector<size_t> choices;
      for (; choices.empty(); row = (row + 1) % rows) {
        for (size_t frame = row; frame < memory.size(); frame += rows) {
          if (!window.contains(memory[frame])) choices.push_back(frame);
        }
      }
      for (const size_t frame : choices) {
        std::vector<PageId> after = memory;
        after[frame] = page;
        chances[{after, row}] += chance / static_cast<double>(choices.size());
      }
    }
  }
  return loads;
}

TEST(Hybrid, HasTheExactMeanCost) {
  for (const uint64_t lookahead : {0U, 3U}) {
    const Sequence sequence = RandomSequence(lookahead, 40, 6);
    const RunConfig config = Config("hybrid:bits=1", 4, lookahead);
    EXPECT_NEAR(MeanLoads(sequence, config, 1600),
                ExpectedHybridLoads(sequence, config, 2), 0.2);
  }
}

TEST(Hybrid, IsFifoWithARowForEachFrame) {
  const Sequence sequence = RandomSequence(1, 1000, 20);
  EXPECT_EQ(Victims(sequence, Config("hybrid:bits=3", 7)),
            Victims(sequence, Config("fifo", 7)));
}

}  // namespace
}  // namespace pagesim
