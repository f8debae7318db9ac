#include "tests/replacement/naive_policy.h"

namespace pagesim {
namespace {

template <bool kCleans>
struct NaiveWorkingSet : NaivePolicy {
  NaiveWorkingSet() { counts_scans = true; }

  void OnLoad(PageId page) override { stamps[page] = now; }
  PageId Victim() override {
    const PageId victim = Scan();
    MoveHandPast(victim);
    return victim;
  }
  PageId Scan() {
    for (const PageId page : FromHand()) {
      ++counts.frames_scanned;
      if (TakeAccessed(page)) {
        stamps[page] = now;
      } else if (now - stamps[page] > ArgOrFrames("tau")) {
        if (!kCleans || !std::exchange(Of(page).dirty, false)) return page;
        ++counts.writebacks;
        ++counts.early_writebacks;
      }
    }
    return std::ranges::min(FromHand(), {},
                            [&](PageId page) { return stamps[page]; });
  }
  std::map<PageId, Position> stamps;
};

TEST(WorkingSet, EqualsItsDefinition) {
  ExpectSameAs<NaiveWorkingSet<false>>(
      {"working-set", "working-set:tau=9", "working-set:tau=150"});
}

TEST(WsClock, EqualsItsDefinition) {
  ExpectSameAs<NaiveWorkingSet<true>>(
      {"wsclock", "wsclock:tau=2", "wsclock:tau=40"});
}

}  // namespace
}  // namespace pagesim
