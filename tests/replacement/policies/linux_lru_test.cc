#include "replacement/policies/linux_lru.h"

#include "tests/replacement/naive_linux.h"

namespace pagesim {
namespace {

struct NaiveLinuxLru : NaiveLinux {
  void OnLoad(PageId page) override {
    referenced.erase(page);
    if (shadows.contains(page) && departures - shadows[page] <= active.size()) {
      if (was_active.contains(page)) NoteCost(32);
      Activate(page);
      is_thrashing = true;
    } else {
      was_active.erase(page);
      inactive.push_back(page);
    }
    OnHit(page);
  }

  void Activate(PageId page) {
    active.push_back(page);
    ++departures;
  }

  void Read(PageId page) override {
    if (referenced.insert(page).second || std::ranges::count(active, page) > 0)
      return;
    referenced.erase(page);
    Unlist(page);
    Activate(page);
  }

  void Unlist(PageId page) override {
    for (Line* line : {&active, &inactive, &passed_over}) Take(*line, page);
  }

  void LeaveShadow(PageId page) override { shadows[page] = departures++; }
  void AfterPasses() override { is_thrashing = false; }
  size_t Inactive() const { return inactive.size() + passed_over.size(); }

  void Deactivate(size_t count) {
    for (; count > 0 && !active.empty(); --count) {
      inactive.push_back(Pop(active));
      WasAccessed(inactive.back());
      was_active.insert(inactive.back());
    }
  }

  bool ScanInactive(size_t count) {
    Line isolated;
    Line activated;
    const size_t before = doomed.size();
    for (PageId page{};
         isolated.size() < count && (page = NextFrom(inactive)) != kNoPage;)
      isolated.push_back(page);
    for (const PageId page : isolated) {
      if (WasAccessed(page)) {
        (referenced.insert(page).second ? inactive : activated).push_back(page);
      } else {
        LeaveShadow(page);
        doomed.push_back(page);
      }
    }
    for (const PageId page : activated) Activate(page);
    if (isolated.empty()) return false;
    const size_t stolen = doomed.size() - before;
    NoteCost((AreReads() ? 0 : 32 * stolen) + isolated.size() - stolen);
    return true;
  }

  void NoteCost(size_t more) {
    cost += more;
    if (cost > (Inactive() + active.size()) / 4) cost /= 2;
  }

  // The other type has no pages, and so no cost, but it keeps its share of a
  // pass.
  size_t Quota(size_t pages, int priority, bool may_deactivate) const {
    if (priority == 0 ||
        (AreReads() && !may_deactivate && Inactive() >> priority > 0))
      return pages >> priority;
    const size_t share =
        AreReads() ? 200 - Arg("swappiness") : Arg("swappiness");
    const size_t own = share * (3 * cost + 1) / (2 * cost + 1);
    return (pages >> priority) * own /
           (own + (200 - share) * (3 * cost + 1) / (cost + 1));
  }

  void Pass(int priority, int attempt) override {
    const bool may_deactivate =
        attempt >= 3 || is_thrashing || Inactive() < active.size();
    size_t to_scan = Quota(Inactive(), priority, may_deactivate);
    size_t to_deactivate = Quota(active.size(), priority, may_deactivate);
    for (const size_t goal = doomed.size() + Batch();
         doomed.size() < goal &&
         to_scan + (AreReads() ? to_deactivate : 0) > 0;) {
      to_scan = ScanInactive(std::min(to_scan, Batch()))
                    ? to_scan - std::min(to_scan, Batch())
                    : 0;
      if (may_deactivate) Deactivate(std::min(to_deactivate, Batch()));
      to_deactivate -= std::min(to_deactivate, Batch());
    }
    if (!AreReads() && Inactive() < active.size()) Deactivate(Batch());
  }

  Line active, inactive;
  PageSet was_active;
  std::map<PageId, size_t> shadows;
  size_t departures = 0, cost = 0;
  bool is_thrashing = false;
};

TEST(LinuxLru, EqualsItsDefinition) {
  ExpectSameAs<NaiveLinuxLru>(
      {"linux-lru", "linux-lru:access=read", "linux-lru:swappiness=150"});
}

TEST(LinuxLru, HasTheKernelsRatios) {
  EXPECT_EQ(LinuxLru::InactiveRatio(262143), 1U);
  for (const auto& [gib, ratio] : std::map<size_t, size_t>{
           {1, 3}, {2, 4}, {4, 6}, {10, 10}, {16, 12}, {100, 31}}) {
    EXPECT_EQ(LinuxLru::InactiveRatio(gib * 262144), ratio);
  }
}

}  // namespace
}  // namespace pagesim
