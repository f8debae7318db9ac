#include "tests/replacement/naive_policy.h"

namespace pagesim {
namespace {

// With the paper's stack S, pruned, and its list Q.
struct NaiveLirs : NaivePolicy {
  void OnMiss(PageId page) override {
    const auto since =
        std::find(evicted.rbegin(), evicted.rend(), page) - evicted.rbegin();
    if (Arg("history") > 0 &&
        std::cmp_greater_equal(since, k * Arg("history") / 100))
      Take(s, page);
  }
  void OnLoad(PageId page) override { Request(page); }
  void OnHit(PageId page) override {
    if (page != last || Arg("repeats") == 1) Request(page);
  }
  void Request(PageId page) {
    last = page;
    const size_t most_lir = k - std::max<size_t>(1, k * Arg("hir") / 100);
    const bool was_in_stack = Take(s, page);
    s.push_back(page);
    Take(q, page);
    if (was_in_stack || lir.size() < most_lir) lir.insert(page);
    if (!lir.contains(page)) q.push_back(page);
    if (lir.size() > most_lir) {
      q.push_back(Pop(s));
      lir.erase(q.back());
    }
    Prune();
  }
  void Prune() {
    while (!s.empty() && !lir.contains(s.front())) Pop(s);
  }
  PageId Victim() override {
    Line lir_pages = s;
    std::erase_if(lir_pages, [&](PageId page) { return !lir.contains(page); });
    return FirstOutsideWindow({q, lir_pages});
  }
  void OnFree(PageId page) override {
    Take(s, page);
    Take(q, page);
    lir.erase(page);
    Prune();
  }
  void OnEvict(PageId page) override {
    evicted.push_back(page);
    Take(q, page);
    lir.erase(page);
    Prune();
  }
  Line s, q, evicted;
  PageSet lir;
  PageId last = kNoPage;
};

TEST(Lirs, EqualsItsDefinition) {
  ExpectSameAs<NaiveLirs>({"lirs", "lirs:hir=30:repeats=1:history=0"});
}

// The paper's table, with the pages A to E as 1 to 5. Two requests before it
// make A and B the LIR pages. Next, D takes the place of B, but C would not; a
// new page shows which.
TEST(Lirs, SwitchesAsInThePapersExample) {
  const auto last_victims = [](uint32_t next) {
    const auto victims = Victims(
        Reads({1, 2, 1, 4, 2, 3, 2, 1, 4, 1, 5, next, 6}), Config("lirs", 3));
    return std::vector(victims.end() - 2, victims.end());
  };
  EXPECT_EQ(last_victims(4), (std::vector<uint32_t>{5, 2}));
  EXPECT_EQ(last_victims(3), (std::vector<uint32_t>{5, 3}));
}

// In a loop the LIR pages hit on every round.
TEST(Lirs, KeepsItsLirPagesThroughALoop) {
  EXPECT_EQ(CountsOf(Loop(150, 1500), Config("lirs", 100)).hits(), 99U * 9);
}

}  // namespace
}  // namespace pagesim
