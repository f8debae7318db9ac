#include "tests/replacement/naive_policy.h"

namespace pagesim {
namespace {

// The paper's four cases, in its order, with the directory trimmed before a
// load.
struct NaiveArc : NaivePolicy {
  static constexpr bool kTakesWatermarks = false;

  void OnHit(PageId page) override {
    if (!Take(t1, page)) Take(t2, page);
    t2.push_back(page);
  }
  void OnMiss(PageId page) override {
    const auto in_b1 = static_cast<double>(b1.size());
    const auto in_b2 = static_cast<double>(b2.size());
    was_in_b1 = Take(b1, page);
    was_in_b2 = Take(b2, page);
    leaves_ghost = true;
    if (was_in_b1) {
      p = std::min(p + (in_b1 >= in_b2 ? 1 : in_b2 / in_b1),
                   static_cast<double>(k));
    } else if (was_in_b2) {
      p = std::max(p - (in_b2 >= in_b1 ? 1 : in_b1 / in_b2), 0.0);
    } else if (t1.size() + b1.size() == k) {
      leaves_ghost = t1.size() < k;
      if (leaves_ghost) Pop(b1);
    } else if (t1.size() + b1.size() + t2.size() + b2.size() == 2 * k) {
      Pop(b2);
    }
  }
  PageId Victim() override {
    const auto in_t1 = static_cast<double>(t1.size());
    return in_t1 > p || (was_in_b2 && in_t1 == p)
               ? FirstOutsideWindow({t1, t2})
               : FirstOutsideWindow({t2, t1});
  }
  void OnFree(PageId page) override {
    for (Line* line : {&t1, &t2, &b1, &b2}) Take(*line, page);
  }
  void OnEvict(PageId page) override {
    if (Take(t1, page) && leaves_ghost) b1.push_back(page);
    if (Take(t2, page)) b2.push_back(page);
  }
  void OnLoad(PageId page) override {
    (was_in_b1 || was_in_b2 ? t2 : t1).push_back(page);
  }

  Line t1, t2, b1, b2;
  double p = 0;
  bool was_in_b1 = false, was_in_b2 = false, leaves_ghost = true;
};

TEST(Arc, EqualsItsDefinition) { ExpectSameAs<NaiveArc>({"arc"}); }

}  // namespace
}  // namespace pagesim
