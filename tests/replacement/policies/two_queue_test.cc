#include "tests/replacement/naive_policy.h"

namespace pagesim {
namespace {

struct NaiveTwoQueue : NaivePolicy {
  void OnMiss(PageId page) override { was_in_out = Take(a1_out, page); }
  void OnLoad(PageId page) override {
    (was_in_out ? am : a1_in).push_back(page);
  }
  void OnHit(PageId page) override {
    if (Take(am, page)) am.push_back(page);
  }
  PageId Victim() override {
    return a1_in.size() > k * Arg("in") / 100 ? FirstOutsideWindow({a1_in, am})
                                              : FirstOutsideWindow({am, a1_in});
  }
  void OnFree(PageId page) override {
    for (Line* line : {&a1_in, &a1_out, &am}) Take(*line, page);
  }
  void OnEvict(PageId page) override {
    if (Take(a1_in, page)) a1_out.push_back(page);
    if (a1_out.size() > k * Arg("out") / 100) Pop(a1_out);
    Take(am, page);
  }
  Line a1_in, a1_out, am;
  bool was_in_out = false;
};

TEST(TwoQueue, EqualsItsDefinition) {
  ExpectSameAs<NaiveTwoQueue>({"2q", "2q:in=50:out=200"});
}

}  // namespace
}  // namespace pagesim
