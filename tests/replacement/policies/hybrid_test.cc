#include <algorithm>
#include <map>
#include <numeric>
#include <tuple>

#include "gtest/gtest.h"
#include "tests/replacement/harness.h"

namespace pagesim {
namespace {

// Follows every branch. A state is the page in each frame, the counter, and the
// free frames in order.
double ExpectedHybridLoads(const Sequence& sequence, const RunConfig& config,
                           size_t rows, const Frees& frees) {
  using State = std::tuple<std::vector<PageId>, size_t, std::vector<size_t>>;
  std::vector<size_t> all_frames(config.frames);
  std::iota(all_frames.begin(), all_frames.end(), 0);
  std::map<State, double> chances = {
      {{std::vector(config.frames, kNoPage), 0, all_frames}, 1.0}};
  double loads = 0;
  for (Position now = 0; now < sequence.size(); ++now) {
    const PageId page = sequence[now].page();
    const PageSet window = WindowAt(sequence, now, config.lookahead);
    for (const auto& [state, chance] : std::exchange(chances, {})) {
      auto [memory, row, empty] = state;
      for (const PageId freed : FreedAt(frees, now)) {
        const auto place = std::ranges::find(memory, freed);
        if (place != memory.end())
          empty.push_back(static_cast<size_t>(place - memory.begin()));
      }
      const bool is_hit = std::ranges::count(memory, page) > 0;
      loads += is_hit ? 0 : chance;
      if (is_hit || !empty.empty()) {
        if (!is_hit) {
          memory[empty.front()] = page;
          empty.erase(empty.begin());
        }
        chances[{memory, row, empty}] += chance;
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
        chances[{after, row, empty}] +=
            chance / static_cast<double>(choices.size());
      }
    }
  }
  return loads;
}

TEST(Hybrid, HasTheExactMeanCost) {
  for (const uint64_t lookahead : {0U, 1U, 2U, 3U}) {
    Sequence sequence = RandomSequence(lookahead, 40, 6);
    const Frees frees =
        lookahead % 3 != 0 ? AddFrees(lookahead, sequence) : Frees();
    const RunConfig config = Config("hybrid:bits=1", 4, lookahead);
    EXPECT_NEAR(MeanLoads(sequence, config, 1600, frees),
                ExpectedHybridLoads(sequence, config, 2, frees), 0.2);
  }
}

TEST(Hybrid, IsFifoWithARowForEachFrame) {
  const Sequence sequence = RandomSequence(1, 1000, 20);
  EXPECT_EQ(Victims(sequence, Config("hybrid:bits=3", 7)),
            Victims(sequence, Config("fifo", 7)));
}

}  // namespace
}  // namespace pagesim
