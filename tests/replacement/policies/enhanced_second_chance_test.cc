#include "tests/replacement/naive_policy.h"

namespace pagesim {
namespace {

struct NaiveEnhancedSecondChance : NaivePolicy {
  void OnLoad(PageId page) override {
    if (Arg("load-bit") == 0) Of(page).accessed = false;
  }
  PageId Search() {
    while (true) {
      for (const PageId page : FromHand()) {
        if (!Of(page).accessed && !Of(page).dirty) return page;
      }
      for (const PageId page : FromHand()) {
        if (!TakeAccessed(page)) return page;
      }
    }
  }
  PageId Victim() override {
    const PageId victim = Search();
    MoveHandPast(victim);
    return victim;
  }
};

TEST(EnhancedSecondChance, EqualsItsDefinition) {
  ExpectSameAs<NaiveEnhancedSecondChance>({"esc", "esc:load-bit=0"});
}

}  // namespace
}  // namespace pagesim
