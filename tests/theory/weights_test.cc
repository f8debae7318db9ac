#include <list>

#include "tests/theory/harness.h"

namespace pagesim {
namespace {

// Young's Landlord as he states it: each page's credit falls by the rent on its
// size.
std::vector<PageSet> NaiveLandlord(const Problem& problem, bool gives_credit,
                                   bool hit_renews) {
  const Sequence all(problem.references.begin(), problem.references.end());
  std::list<PageId> held;
  std::map<PageId, double> credit;
  const auto for_size = [&](PageId page) {
    return credit[page] / static_cast<double>(problem.SizeOf(page));
  };
  std::vector<PageSet> memories;
  for (Position now = 0; now < all.size(); ++now) {
    const PageId page = all[now].page();
    const bool is_hit = std::ranges::count(held, page) > 0;
    if (!problem.IsTooLarge(page) && (!is_hit || hit_renews)) {
      held.remove(page);
      const PageSet window = WindowAt(all, now, problem.lookahead);
      while (SizeOfAll(problem, {held.begin(), held.end()}) +
                 problem.SizeOf(page) >
             problem.capacity) {
        const PageId victim =
            *std::ranges::min_element(held, {}, [&](PageId other) {
              return std::pair(window.contains(other), for_size(other));
            });
        const double rent = std::max(for_size(victim), 0.0);
        for (const PageId other : held)
          credit[other] -= rent * static_cast<double>(problem.SizeOf(other));
        held.remove(victim);
      }
      held.push_back(page);
      credit[page] = gives_credit ? problem.CostOf(page) : 0;
    }
    memories.emplace_back(held.begin(), held.end());
  }
  return memories;
}

TEST(GreedyDual, EachFormEqualsItsDefinition) {
  for (uint64_t seed = 0; seed < 90; ++seed) {
    SCOPED_TRACE(seed);
    RandomProblem made(seed, 80, 9);
    made.problem.capacity = 1 + made.random.Below(6);
    if (seed % 3 > 0) made.AddSizes();
    if (seed % 5 > 0) made.AddCosts();
    if (seed > 45)
      made.problem.lookahead = {
          made.random.Below(8),
          static_cast<LookaheadModel>(made.random.Below(2))};
    EXPECT_EQ(ServeAll(kLandlord, made.problem).memories,
              NaiveLandlord(made.problem, true, true));
    EXPECT_EQ(ServeAll(kBalance, made.problem).memories,
              NaiveLandlord(made.problem, true, false));
    EXPECT_EQ(ServeAll(kSizedLru, made.problem).memories,
              NaiveLandlord(made.problem, false, true));
  }
}

TEST(Sizes, APageThatIsTooLargeAlwaysFaultsAndEvictsNothing) {
  const Sequence sequence = Reads({0, 1, 1, 0});
  const std::vector<uint64_t> sizes = {2, 5};
  for (const Algorithm* algorithm : AllAlgorithms()) {
    if (!algorithm->takes_sizes) continue;
    const Tally tally = ServeAll(*algorithm, {sequence, 2, 4, sizes}).tally;
    EXPECT_EQ(tally.faults, 3) << algorithm->name;
    EXPECT_EQ(tally.evictions, 0) << algorithm->name;
  }
}

// A third and a sixth make a half, which ties.
TEST(GreedyDual, BreaksATieOfThirdsByAge) {
  const Sequence sequence = Reads({0, 1, 2, 0, 1, 2, 0, 2});
  const std::vector<uint64_t> sizes = {3, 2, 6};
  EXPECT_EQ(ServeAll(kBalance, {sequence, 3, 9, sizes}).tally.faults, 7);
}

}  // namespace
}  // namespace pagesim
