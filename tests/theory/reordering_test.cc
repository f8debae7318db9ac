#include <cmath>
#include <list>
#include <numeric>

#include "tests/theory/harness.h"

namespace pagesim {
namespace {

// The paper's pseudo-code, with no thought for speed.
class NaiveServer {
 public:
  using Choose = std::function<size_t(size_t)>;

  explicit NaiveServer(const Problem& problem, Choose choose = nullptr)
      : problem_(problem),
        choose_(std::move(choose)),
        is_served_(problem.length()) {}

  Order order;
  std::vector<PageSet> memories;
  uint64_t loads = 0;
  PageSet marked;

  bool done() const { return front() == problem_.length(); }
  Position front() const {
    return static_cast<Position>(std::ranges::find(is_served_, false) -
                                 is_served_.begin());
  }
  bool Misses(Position at) const {
    return std::ranges::count(recency_, problem_.PageAt(at)) == 0;
  }
  bool EndsPhase(Position at) const {
    return Misses(at) && marked.size() == problem_.capacity;
  }

  Position GreedyChoice() const {
    for (Position at = front();
         at < std::min(front() + problem_.reorder, problem_.length()); ++at) {
      if (!is_served_[at] &&
          (!Misses(at) || problem_.IsTooLarge(problem_.PageAt(at))))
        return at;
    }
    return front();
  }

  void ByLru(Position at, const PageSet& spared = {}) {
    Serve(at, [&] {
      return *std::ranges::find_if(
          recency_, [&](PageId page) { return !spared.contains(page); });
    });
  }

  void ByMarking(Position at) {
    if (EndsPhase(at)) marked.clear();
    Serve(at, [&] {
      std::vector<PageId> unmarked;
      std::ranges::copy_if(recency_, std::back_inserter(unmarked),
                           [&](PageId page) { return !marked.contains(page); });
      return unmarked[choose_(unmarked.size())];
    });
    marked.insert(problem_.PageAt(at));
  }

  void OneMarkingPhase() {
    for (marked.clear(); !done() && !EndsPhase(front());) ByMarking(front());
  }

  void LookaheadBlocks() {
    const size_t size = std::min(
        problem_.capacity, std::max<uint64_t>(problem_.lookahead.size, 1));
    const Sequence all(problem_.references.begin(), problem_.references.end());
    for (const Position end = std::min(front() + problem_.reorder, all.size());
         front() < end;) {
      const Position stop = std::min(front() + size, end);
      for (const PageSet block = PagesBetween(all, front(), stop);
           front() < stop;)
        ByLru(front(), block);
    }
  }

 private:
  void Serve(Position at, const std::function<PageId()>& victim) {
    const PageId page = problem_.PageAt(at);
    loads += Misses(at) ? 1U : 0U;
    if (!problem_.IsTooLarge(page)) {
      recency_.remove(page);
      while (SizeOfAll(problem_, {recency_.begin(), recency_.end()}) +
                 problem_.SizeOf(page) >
             problem_.capacity)
        recency_.remove(victim());
      recency_.push_back(page);
    }
    is_served_[at] = true;
    order.push_back(at);
    memories.emplace_back(recency_.begin(), recency_.end());
  }

  const Problem& problem_;
  Choose choose_;
  std::vector<bool> is_served_;
  std::list<PageId> recency_;
};

void ExpectAlike(const Served& real, const NaiveServer& naive) {
  EXPECT_EQ(real.order, naive.order);
  EXPECT_EQ(real.memories, naive.memories);
  EXPECT_EQ(real.tally.loads, naive.loads);
  EXPECT_EQ(real.tally.faults, naive.loads);
}

TEST(OrderChecker, RefusesWhatThePaperForbids) {
  EXPECT_TRUE(IsLegalOrder({1, 0, 3, 2}, 4, 2));
  EXPECT_FALSE(IsLegalOrder({1, 2, 0, 3}, 4, 2));
  EXPECT_FALSE(IsLegalOrder({0, 1, 1, 2}, 3, 2));
  EXPECT_FALSE(IsLegalOrder({0, 1}, 3, 2));
}

TEST(GreedyLru, EqualsThePseudoCode) {
  for (uint64_t seed = 0; seed < 120; ++seed) {
    SCOPED_TRACE(seed);
    RandomProblem made(seed, 80, 9);
    made.problem.capacity = 1 + made.random.Below(5);
    made.problem.reorder = 1 + made.random.Below(seed % 5 == 0 ? 100 : 9);
    if (seed % 3 == 0) made.AddSizes();
    NaiveServer naive(made.problem);
    while (!naive.done()) naive.ByLru(naive.GreedyChoice());
    ExpectAlike(ServeAll(kGreedyLru, made.problem), naive);
  }
}

TEST(Ledger, CountsDelaysAndWriteBacks) {
  Sequence sequence = Reads({0, 1, 0, 0, 2, 1});
  sequence[2] = Reference(PageId{0}, true);
  const Served served =
      ServeAll(kGreedy, {.references = sequence, .pages = 3, .reorder = 5});
  EXPECT_EQ(served.order, Order({0, 2, 3, 1, 5, 4}));
  EXPECT_EQ(served.tally.total_delay, 3);
  EXPECT_EQ(served.tally.longest_delay, 2);
  EXPECT_EQ(served.tally.evictions, 2);
  EXPECT_EQ(served.tally.writebacks, 1);
}

TEST(ModifiedLru, EqualsItsDefinition) {
  for (uint64_t seed = 0; seed < 80; ++seed) {
    SCOPED_TRACE(seed);
    RandomProblem made(seed, 80, 7);
    made.problem.capacity = 1 + made.random.Below(5);
    made.problem.reorder = 1 + made.random.Below(12);
    made.problem.lookahead.size = made.random.Below(7);
    NaiveServer naive(made.problem);
    while (!naive.done()) {
      const uint64_t full = naive.loads + made.problem.capacity;
      while (!naive.done() &&
             !(naive.loads == full && naive.Misses(naive.front())))
        naive.ByLru(naive.front());
      naive.LookaheadBlocks();
    }
    ExpectAlike(ServeAll(kModifiedLru, made.problem), naive);
  }
}

using Definition = std::function<void(NaiveServer&, const Problem&)>;

// Follows every branch of the definition's choices.
double ExactMeanLoads(const Problem& problem, const Definition& define,
                      const std::vector<size_t>& choices = {}) {
  size_t made = 0;
  size_t branches = 0;
  NaiveServer naive(problem, [&](size_t count) {
    if (made == choices.size()) branches = count;
    return made++ < choices.size() ? choices[made - 1] : 0;
  });
  while (!naive.done()) define(naive, problem);
  if (branches == 0) return static_cast<double>(naive.loads);
  double sum = 0;
  std::vector<size_t> longer = choices;
  for (longer.push_back(0); longer.back() < branches; ++longer.back())
    sum += ExactMeanLoads(problem, define, longer);
  return sum / static_cast<double>(branches);
}

void ExpectExactMean(const Algorithm& algorithm, const Definition& define) {
  constexpr int kTrials = 1500;
  for (uint64_t seed = 0; seed < 16; seed += 2) {
    RandomProblem made(seed, 18, 4);
    made.problem.capacity = 2 + seed / 2 % 2;
    made.problem.reorder = 2 + seed / 4 % 3;
    made.problem.lookahead.size = 2;
    ServeAll(algorithm, made.problem);
    double sum = 0;
    for (made.problem.seed = 0; made.problem.seed < kTrials;
         ++made.problem.seed) {
      Ledger ledger(made.problem);
      ASSERT_TRUE(algorithm.serve(made.problem, ledger).ok());
      sum += ledger.tally().cost;
    }
    EXPECT_NEAR(sum / kTrials, ExactMeanLoads(made.problem, define), 0.1)
        << seed;
  }
}

TEST(WindowMarking, HasTheExactMean) {
  ExpectExactMean(kWindowMarking, [](NaiveServer& naive, const Problem&) {
    naive.ByMarking(naive.GreedyChoice());
  });
}

TEST(ModifiedWindowMarking, HasTheExactMean) {
  ExpectExactMean(
      kModifiedWindowMarking, [](NaiveServer& naive, const Problem& problem) {
        for (naive.marked.clear();
             !naive.done() && !naive.EndsPhase(naive.GreedyChoice());)
          naive.ByMarking(naive.GreedyChoice());
        for (const Position end = naive.front() + problem.reorder;
             !naive.done() && naive.front() < end;)
          naive.ByMarking(naive.GreedyChoice());
      });
}

TEST(LookaheadOnly, HasTheExactMean) {
  ExpectExactMean(kLookaheadOnly, [](NaiveServer& naive, const Problem&) {
    naive.OneMarkingPhase();
    naive.LookaheadBlocks();
  });
}

TEST(NoLookaheadMarking, HasTheExactMean) {
  ExpectExactMean(
      kNoLookaheadMarking, [](NaiveServer& naive, const Problem& problem) {
        naive.OneMarkingPhase();
        const double size =
            std::ceil(0.778 * static_cast<double>(problem.capacity));
        for (int block = 0;
             block < std::ceil(static_cast<double>(problem.reorder) / size);
             ++block) {
          naive.marked.clear();
          for (int i = 0; i < size && !naive.done(); ++i)
            naive.ByMarking(naive.front());
        }
      });
}

}  // namespace
}  // namespace pagesim
