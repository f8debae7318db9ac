#include <algorithm>
#include <cmath>

#include "gmock/gmock.h"
#include "gtest/gtest.h"
#include "replacement/policies/parts/weak_phases.h"
#include "tests/replacement/harness.h"
#include "tests/replacement/random_choices.h"

namespace pagesim {
namespace {

// The report's rules, for a sequence whose first k requests are a warm-up. From
// `min_from` on it is MIN.
std::function<Plan(Position, const PageSet&)> Marker2Planner(
    const Sequence& sequence, size_t k, size_t l, Position min_from,
    const Frees& frees) {
  return [=](Position now, const PageSet& memory) {
    PageSet marked;
    Position phase = k;
    for (Position at = k; at <= now; ++at) {
      for (const PageId page : FreedAt(frees, at)) marked.erase(page);
      if (marked.size() == k && !marked.contains(sequence[at].page())) {
        marked.clear();
        phase = at;
      }
      marked.insert(sequence[at].page());
    }
    const PageSet unmarked = now >= min_from ? memory : Without(memory, marked);
    Plan plan{Without({sequence[now].page()}, memory), {}};
    if (memory.size() < k || plan.load.empty()) return plan;
    const Position block = now - (now - phase) % (l + 1);
    if (now < min_from)
      plan.may_evict = Without(
          unmarked, PagesBetween(sequence, block,
                                 std::min(block + l + 1, sequence.size())));
    if (plan.may_evict.empty())
      plan.may_evict = {std::ranges::max(unmarked, {}, [&](PageId page) {
        return NextUse(sequence, now, page);
      })};
    return plan;
  };
}

double ExpectedMarker2Loads(const Sequence& sequence, size_t k, size_t l,
                            Position min_from = SIZE_MAX,
                            const Frees& frees = {}) {
  return ExpectedLoads(sequence, k,
                       Marker2Planner(sequence, k, l, min_from, frees), frees) -
         static_cast<double>(k);
}

double MeanWarmLoads(const char* policy, const Sequence& sequence, size_t k,
                     size_t l, const Frees& frees = {}) {
  constexpr uint64_t kTrials = 1500;
  RunConfig config = Config(policy, k);
  config.lookahead = {l, LookaheadModel::kWeak};
  uint64_t sum = 0;
  for (config.seed = 0; config.seed < kTrials; ++config.seed)
    sum += WarmLoads(sequence, config, frees);
  return static_cast<double>(sum) / kTrials;
}

TEST(Marker2, HasTheExactMeanCost) {
  for (const size_t l : {0U, 1U, 3U, 7U}) {
    const Sequence sequence = AfterWarmup(4, RandomSequence(l, 40, 7));
    EXPECT_NEAR(MeanWarmLoads("marker2", sequence, 4, l),
                ExpectedMarker2Loads(sequence, 4, l), 0.15)
        << l;
  }
}

TEST(Marker2, HasTheExactMeanCostWithFrees) {
  for (const size_t l : {0U, 3U}) {
    Sequence sequence = AfterWarmup(4, RandomSequence(l, 40, 7));
    const Frees frees = AddFrees(l, sequence, 5);
    EXPECT_NEAR(MeanWarmLoads("marker2", sequence, 4, l, frees),
                ExpectedMarker2Loads(sequence, 4, l, SIZE_MAX, frees), 0.15)
        << l;
  }
}

// With k = 4 and l = 3, m(h, l) is 3h + 4.
TEST(Marker2Min, HasTheExactMeanCost) {
  for (uint64_t seed = 0; seed < 6; ++seed) {
    Sequence sequence = AfterWarmup(4, RandomSequence(seed, 10, 7));
    const Frees frees = seed % 2 == 0 ? AddFrees(seed, sequence, 5) : Frees();
    EXPECT_NEAR(MeanWarmLoads("marker2-min", sequence, 4, 3, frees),
                ExpectedMarker2Loads(sequence, 4, 3, 4 + 2 * 4, frees), 0.1)
        << seed;
  }
}

// With k = 4 and l = 1, m(2, l) is 7 and m(3, l) is 8. Once static, each page
// of S is resident with chance k/|S|, which gives the mean in closed form.
TEST(Marker2Static, HasTheExactMeanCost) {
  for (const auto& [requests, blocks] :
       {std::pair(Reads({4, 0, 5, 1, 2, 6, 4}), 2),
        {Reads({4, 1, 5, 0, 2, 4, 6, 6, 3, 7, 0}), 3}}) {
    const Sequence sequence = AfterWarmup(4, requests);
    const Sequence early(
        sequence.begin(),
        sequence.begin() + 4 + 2 * static_cast<ptrdiff_t>(blocks));
    PageSet met = PagesBetween(early, 0, early.size());
    const auto absent = [&] { return 1 - 4 / static_cast<double>(met.size()); };
    double expected = ExpectedMarker2Loads(early, 4, 1) + 4 * absent();
    for (Position now = early.size(); now < sequence.size(); ++now) {
      const bool is_new = met.insert(sequence[now].page()).second;
      expected +=
          (is_new ? 1 : absent()) + (now + 1 < sequence.size() ? absent() : 0);
    }
    EXPECT_NEAR(MeanWarmLoads("marker2-static", sequence, 4, 1), expected, 0.2);
  }
}

TEST(WeakPhases, KeepsTheorem9) {
  for (const size_t k : {2U, 4U, 9U, 30U}) {
    const WeakPhases phases(k, 2);
    double harmonic = 0;
    for (size_t h = 1; h < k; ++h) {
      const double most = static_cast<double>(h) *
                          (1 - std::pow(k, -1 / static_cast<double>(h)));
      EXPECT_LE(phases.ExpectedFaults(h), most + 1e-12);
      EXPECT_GT(phases.ExpectedFaults(h),
                most - (1 - 1 / static_cast<double>(k)));
      harmonic += 1 / static_cast<double>(h + 1);
    }
    EXPECT_NEAR(phases.ExpectedFaults(k - 1), harmonic, 1e-12);
  }
  // 3/6 + 2/3 and 4/6 + 1/2 tie.
  EXPECT_THAT(WeakPhases(6, 1).FreshPages(2), testing::ElementsAre(4, 1));
}

}  // namespace
}  // namespace pagesim
