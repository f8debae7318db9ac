#include "tests/replacement/naive_policy.h"

namespace pagesim {
namespace {

// One list of all pages, the oldest first, which each hand searches.
struct NaiveClockPro : NaivePolicy {
  size_t Least() const { return std::max<size_t>(1, k * Arg("cold") / 100); }
  size_t ColdShare() const { return Least() + extra_cold; }

  bool EndTest(PageId page, bool passed) {
    if (on_test.erase(page) == 0) return false;
    if (passed && ColdShare() + Least() < k) ++extra_cold;
    if (!passed && extra_cold > 0) --extra_cold;
    return true;
  }
  void HandHot() {
    while (true) {
      const PageId page = Pop(list);
      if (!hot.contains(page)) {
        EndTest(page, false);
      } else if (TakeAccessed(page)) {
        list.push_back(page);
      } else {
        hot.erase(page);
        return cold_turns.push_back(page);
      }
    }
  }
  void ToHead(PageId page, bool is_hot) {
    Take(list, page);
    list.push_back(page);
    (is_hot ? hot : on_test).insert(page);
    if (!is_hot) cold_turns.push_back(page);
    while (is_hot && hot.size() > k - ColdShare()) HandHot();
  }
  void OnMiss(PageId page) override { came_back = EndTest(page, true); }
  void OnLoad(PageId page) override {
    Of(page).accessed = false;
    ToHead(page, came_back ||
                     (counts.evictions == 0 && hot.size() < k - ColdShare()));
    for (const PageId oldest : list) {
      if (std::cmp_less_equal(
              std::ranges::count_if(
                  on_test, [&](PageId one) { return !IsResident(one); }),
              k))
        break;
      EndTest(oldest, false);
    }
  }
  PageId Victim() override {
    while (true) {
      while (FirstOutsideWindow({cold_turns}) == kNoPage) HandHot();
      const PageId page = FirstOutsideWindow({cold_turns});
      if (!TakeAccessed(page)) return page;
      Take(cold_turns, page);
      ToHead(page, EndTest(page, true));
    }
  }
  void OnFree(PageId page) override {
    OnEvict(page);
    on_test.erase(page);
    Take(list, page);
  }
  void OnEvict(PageId page) override {
    hot.erase(page);
    Take(cold_turns, page);
  }
  Line list, cold_turns;
  PageSet hot, on_test;
  size_t extra_cold = 0;
  bool came_back = false;
};

TEST(ClockPro, EqualsItsDefinition) {
  ExpectSameAs<NaiveClockPro>({"clock-pro", "clock-pro:cold=30"});
}

TEST(ClockPro, KeepsItsHotPagesThroughALoop) {
  EXPECT_EQ(CountsOf(Loop(250, 2500), Config("clock-pro", 100)).hits(),
            99U * 9);
}

}  // namespace
}  // namespace pagesim
