#include <algorithm>
#include <map>

#include "gtest/gtest.h"
#include "replacement/policies/parts/online_min_rule.h"
#include "tests/replacement/harness.h"
#include "tests/replacement/random_choices.h"

namespace pagesim {
namespace {

// The layers as sets, updated by the paper's two rules.
struct NaiveLayers {
  size_t Support() const {
    size_t pages = 0;
    for (const PageSet& layer : layers) pages += layer.size();
    return pages;
  }

  // Returns whether the page was outside the support.
  bool Request(PageId page) {
    auto layer = std::ranges::find_if(
        layers, [&](const PageSet& pages) { return pages.contains(page); });
    const bool is_outside = layer == layers.end();
    if (is_outside && layers.size() == k)
      layer = forgives && Support() == 3 * k ? layers.begin() : layer - 1;
    if (layer != layers.end()) {
      layer->erase(page);
      if (layer != layers.begin()) (layer - 1)->merge(*layer);
      layers.erase(layer);
    }
    layers.push_back({page});
    return is_outside;
  }

  // For each j in turn, it adds layer j and keeps the j highest priorities.
  PageSet Memory(const OnlineMinRule& priorities) const {
    std::vector<PageId> kept;
    for (size_t j = 0; j < layers.size(); ++j) {
      kept.insert(kept.end(), layers[j].begin(), layers[j].end());
      std::ranges::sort(kept, std::greater(), [&](PageId page) {
        return priorities.PriorityOf(page);
      });
      kept.resize(j + 1);
    }
    return {kept.begin(), kept.end()};
  }

  size_t k;
  bool forgives;
  std::vector<PageSet> layers = {};
};

PageSet HeldBy(const OnlineMinRule& memory, size_t pages) {
  PageSet held;
  for (uint32_t page = 0; page < pages; ++page) {
    if (memory.Holds(PageId{page})) held.insert(PageId{page});
  }
  return held;
}

TEST(OnlineMin, HoldsTheHighestPrioritiesThatTheLayersAllow) {
  for (uint64_t seed = 0; seed < 48; ++seed) {
    SCOPED_TRACE(seed);
    const size_t k = 1 + seed % 6;
    const size_t pages = k + 1 + seed;
    const Sequence sequence = RandomSequence(seed, 300, pages);
    NaiveLayers naive{k, seed % 12 < 6};
    OnlineMinRule memory(k, pages, naive.forgives, seed);
    uint64_t outside = 0;
    for (const Reference reference : sequence) {
      outside += naive.Request(reference.page()) ? 1U : 0U;
      memory.Serve(reference.page());
      ASSERT_EQ(HeldBy(memory, pages), naive.Memory(memory));
    }
    if (!naive.forgives) {
      EXPECT_EQ(outside, CountsOf(sequence, Config("opt", k)).faults);
    }
  }
}

TEST(OnlineMin, EvictsOnlyWhenFullThoughPagesAreFreed) {
  for (uint64_t seed = 0; seed < 40; ++seed) {
    SCOPED_TRACE(seed);
    const size_t k = 1 + seed % 5;
    Sequence sequence = RandomSequence(seed, 300, 12);
    const Frees frees = AddFrees(seed, sequence);
    OnlineMinRule memory(k, PagesOf(sequence), seed % 2 == 0, seed);
    PageSet held;
    for (Position now = 0; now < sequence.size(); ++now) {
      for (const PageId page : FreedAt(frees, now)) {
        memory.Free(page);
        held.erase(page);
      }
      held.insert(sequence[now].page());
      const bool overflows = held.size() > k;
      ASSERT_EQ(held.erase(memory.Serve(sequence[now].page())) > 0, overflows);
      ASSERT_EQ(HeldBy(memory, PagesOf(sequence)), held);
    }
  }
}

// The fractions come from following every branch of Equitable.
TEST(OnlineMin, HasTheExpectedFaultsOfEquitable) {
  const auto faults = [](const char* policy, size_t k, const Sequence& rest) {
    return MeanLoads(AfterWarmup(k, rest), Config(policy, k), 3000) -
           static_cast<double>(k);
  };
  const Sequence many = Reads({2, 3, 4, 5, 6, 7, 2, 3, 0, 7});
  EXPECT_NEAR(faults("online-min", 2, Reads({2, 3, 0, 1, 2, 3, 0, 1})),
              22.0 / 3, 0.04);
  EXPECT_NEAR(faults("equitable", 3, Reads({3, 4, 0, 1, 2, 3, 4, 0, 1, 2})),
              25.0 / 3, 0.05);
  EXPECT_NEAR(faults("online-min:forgives=0", 2, many), 200.0 / 21, 0.04);
  EXPECT_NEAR(faults("online-min", 2, many), 49.0 / 5, 0.04);
}

}  // namespace
}  // namespace pagesim
