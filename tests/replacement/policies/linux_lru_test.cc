#include "replacement/policies/linux_lru.h"

#include "tests/replacement/naive_policy.h"

namespace pagesim {
namespace {

struct NaiveLinuxLru : NaivePolicy {
  void OnLoad(PageId page) override {
    referenced.erase(page);
    const bool activates =
        shadows.contains(page) && age - shadows[page] <= active.size();
    (activates ? active : inactive).push_back(page);
    age += activates ? 1 : 0;
    refaults += activates ? 1 : 0;
  }
  void ShrinkActive() {
    inactive.push_back(Pop(active));
    TakeAccessed(inactive.back());
  }
  PageId Victim() override {
    const bool had_refaults = std::exchange(refaults, 0) > 0;
    while (true) {
      if (!active.empty() && (had_refaults || inactive.size() < active.size()))
        ShrinkActive();
      while (FirstUnshielded({inactive}) == kNoPage) ShrinkActive();
      const PageId page = FirstUnshielded({inactive});
      if (!TakeAccessed(page)) return page;
      const bool activates = !referenced.insert(page).second;
      Take(inactive, page);
      (activates ? active : inactive).push_back(page);
      age += activates ? 1 : 0;
    }
  }
  void OnFree(PageId page) override {
    Take(active, page);
    Take(inactive, page);
  }
  void OnEvict(PageId page) override {
    if (!Take(active, page)) Take(inactive, page);
    shadows[page] = age++;
  }
  Line active, inactive;
  PageSet referenced;
  std::map<PageId, size_t> shadows;
  size_t age = 0, refaults = 0;
};

TEST(LinuxLru, EqualsItsDefinition) {
  ExpectSameAs<NaiveLinuxLru>({"linux-lru"});
}

TEST(LinuxLru, HasTheKernelsRatios) {
  EXPECT_EQ(LinuxLru::InactiveRatio(262143), 1U);
  for (const auto& [gib, ratio] : std::map<size_t, size_t>{
           {1, 3}, {2, 4}, {4, 6}, {10, 10}, {16, 12}, {100, 31}}) {
    EXPECT_EQ(LinuxLru::InactiveRatio(gib * 262144), ratio);
  }
}

TEST(LinuxLru, GivesAPageUsedOnceTwoTripsThroughTheInactiveList) {
  // Each page is scanned twice, less those still waiting at the end.
  const PagingCounts counts =
      CountsOf(Loop(1000, 1000), Config("linux-lru", 10));
  EXPECT_EQ(counts.frames_scanned, 2 * counts.evictions);
}

}  // namespace
}  // namespace pagesim
