#include <gtest/gtest.h>

#include <algorithm>
#include <map>

#include "base/allocation_guard.h"
#include "prefetch/predictor.h"
#include "tests/prefetch/sequences.h"

namespace pagesim {
namespace {

using Numbers = std::vector<uint64_t>;

// Runs a predictor beside a memory that never evicts.
class Rehearsal final : PredictedPages {
 public:
  Rehearsal(const std::string& spec, const Numbers& trace, uint64_t lookahead)
      : choice_(PredictorChoice::Parse(spec).value()) {
    std::map<uint64_t, PageId> ids;
    for (const uint64_t number : trace) {
      if (ids.try_emplace(number, static_cast<PageId>(ids.size())).second)
        pages_.push_back({VirtualPage{number}});
      sequence_.emplace_back(ids[number], false);
    }
    predictor_ =
        choice_.info->make({sequence_, pages_, {lookahead}, choice_.arguments})
            .value();
    tallies_.resize(predictor_->pages().size());
    is_resident_.resize(tallies_.size());
  }

  // The queue after the next request, in order.
  Numbers Step() {
    const PageId page = sequence_[now_++].page();
    {
      const AllocationGuard guard;
      predictor_->Advance(page, *this);
    }
    is_resident_[Index(page)] = true;
    Numbers queue;
    PageSet listed;
    predictor_->InOrder([&](PageId next) {
      if (listed.insert(next).second)
        queue.push_back(Number(predictor_->pages()[Index(next)].page));
      EXPECT_GT(tallies_[Index(next)], 0);
      return true;
    });
    EXPECT_EQ(std::ssize(tallies_) - std::ranges::count(tallies_, 0),
              std::ssize(queue));
    return queue;
  }

  Numbers Last() {
    while (now_ + 1 < sequence_.size()) Step();
    return Step();
  }

 private:
  void Add(PageId page) override { ++tallies_[Index(page)]; }
  void Remove(PageId page) override { --tallies_[Index(page)]; }
  bool IsResident(PageId page) const override {
    return is_resident_[Index(page)];
  }

  PredictorChoice choice_;
  Sequence sequence_;
  std::vector<PageAddress> pages_;
  std::unique_ptr<Predictor> predictor_;
  std::vector<int> tallies_;
  std::vector<bool> is_resident_;
  Position now_ = 0;
};

Numbers Range(uint64_t first, uint64_t last) {
  Numbers numbers;
  while (first <= last) numbers.push_back(first++);
  return numbers;
}

Numbers RandomNumbers(uint64_t seed, size_t length, size_t pages) {
  Numbers numbers;
  for (const Reference reference : RandomSequence(seed, length, pages))
    numbers.push_back(Index(reference.page()));
  return numbers;
}

TEST(Readahead, RampsAsLinuxDoes) {
  // The page that opens each window, and the window's last.
  const std::map<uint64_t, uint64_t> windows = {{0, 3},   {1, 11},  {4, 27},
                                                {12, 59}, {28, 91}, {60, 123}};
  Rehearsal run("readahead", Range(0, 70), 64);
  for (uint64_t page = 0; page <= 70; ++page) {
    ASSERT_EQ(run.Step(),
              Range(page + 1, std::prev(windows.upper_bound(page))->second))
        << page;
  }
}

TEST(Readahead, OpensAWindowOnlyOnASignOfSequence) {
  EXPECT_EQ(Rehearsal("readahead", {50, 90, 20, 20}, 64).Last(), Numbers());
  EXPECT_EQ(Rehearsal("readahead", {50, 51}, 64).Last(), Range(52, 54));
  EXPECT_EQ(Rehearsal("readahead", {50, 51}, 2).Last(), Range(52, 53));
  EXPECT_EQ(Rehearsal("readahead", {50, 51, 900}, 64).Last(), Range(52, 54));
  // Two cached pages before a miss give a window of three.
  EXPECT_EQ(Rehearsal("readahead", {50, 900, 51, 800, 52}, 64).Last(),
            Range(53, 54));
  EXPECT_EQ(Rehearsal("readahead", {UINT64_MAX - 2, UINT64_MAX - 1}, 64).Last(),
            Numbers{UINT64_MAX});
}

TEST(Stride, FollowsAStepThatCameTwice) {
  EXPECT_EQ(Rehearsal("stride", {10, 13}, 3).Last(), Numbers());
  EXPECT_EQ(Rehearsal("stride", {10, 13, 13, 16}, 3).Last(),
            (Numbers{19, 22, 25}));
  EXPECT_EQ(Rehearsal("stride:depth=1", {10, 13, 16, 19}, 3).Last(),
            Numbers{22});
  EXPECT_EQ(Rehearsal("stride", {10, 13, 16, 17}, 3).Last(), Numbers());
  EXPECT_EQ(Rehearsal("stride", {17, 13, 9}, 5).Last(), (Numbers{5, 1}));
}

TEST(Markov, FollowsTheLatestSuccessorsBreadthFirst) {
  const Numbers trace = {1, 2, 3, 1, 4, 5, 1, 6, 1};
  EXPECT_EQ(Rehearsal("markov", trace, 9).Last(), (Numbers{6, 4, 5}));
  EXPECT_EQ(Rehearsal("markov:successors=3", trace, 4).Last(),
            (Numbers{6, 4, 2, 5}));
  EXPECT_EQ(Rehearsal("markov:entries=1", trace, 9).Last(), Numbers());
}

TEST(Noisy, IsWrongAboutTheShareOfPagesThatItIsTold) {
  Rehearsal run("noisy:error=0.25", Range(0, 4999), 10);
  double wrong = 0;
  for (uint64_t now = 0; now < 4000; ++now)
    wrong += std::ranges::count(run.Step(), now + 5) == 0 ? 1 : 0;
  EXPECT_NEAR(wrong / 4000, 0.25, 0.025);
}

TEST(Oracle, NamesTheTrueWindow) {
  const Sequence sequence = RandomSequence(1, 300, 20);
  Rehearsal run("oracle", RandomNumbers(1, 300, 20), 6);
  for (Position now = 0; now < sequence.size(); ++now) {
    PageSet named;
    for (const uint64_t number : run.Step())
      named.insert(static_cast<PageId>(number));
    ASSERT_EQ(named, WindowAt(sequence, now, {6}));
  }
}

TEST(EveryPredictor, KeepsToItsLookaheadAndToThePastIfItSaysSo) {
  for (const PredictorInfo* info : AllPredictors()) {
    bool noticed = false;
    size_t longest = 0;
    for (uint64_t seed = 0; seed < 12; ++seed) {
      const Numbers trace = RandomNumbers(seed, 300, 10 + seed * seed * 9);
      Numbers other = RandomNumbers(seed + 99, 400, 2000);
      std::copy_n(trace.begin(), 200, other.begin());
      Rehearsal one(info->name, trace, 5);
      Rehearsal two(info->name, other, 5);
      for (Position now = 0; now < 200; ++now) {
        const Numbers queue = one.Step();
        noticed |= queue != two.Step();
        longest = std::max(longest, queue.size());
      }
    }
    // Those that know the future also list the present page.
    const bool sees_future =
        info == &kOracle || info->name == std::string("noisy");
    EXPECT_EQ(noticed, sees_future) << info->name;
    EXPECT_EQ(longest, sees_future ? 6U : 5U) << info->name;
  }
}

}  // namespace
}  // namespace pagesim
