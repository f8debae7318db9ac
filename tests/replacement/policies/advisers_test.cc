// The policies that follow others.

#include <array>
#include <cmath>
#include <random>

#include "tests/replacement/naive_policy.h"
#include "tests/replacement/random_choices.h"

namespace pagesim {
namespace {

// What a policy holds after each request, when it runs alone.
std::vector<PageSet> MemoriesOf(const std::string& policy,
                                const Sequence& sequence, uint64_t frames) {
  Trial trial(sequence, Config(policy, frames));
  std::vector<PageSet> memories;
  while (memories.size() < sequence.size()) {
    const std::vector<PageId> pages = trial.Step();
    memories.emplace_back(pages.begin(), pages.end()).erase(kNoPage);
  }
  return memories;
}

// `memory` has the oldest load first. Returns the number of faults.
int FollowLazily(Line& memory, size_t frames, PageId page,
                 const PageSet& followed) {
  if (std::ranges::count(memory, page) > 0) return 0;
  if (memory.size() == frames)
    memory.erase(std::ranges::find_if(
        memory, [&](PageId old) { return !followed.contains(old); }));
  memory.push_back(page);
  return 1;
}

struct TwoPolicies {
  TwoPolicies(const std::string& first, const std::string& second,
              const Sequence& sequence, size_t frames)
      : memories{MemoriesOf(first, sequence, frames),
                 MemoriesOf(second, sequence, frames)} {
    for (Position now = 0; now < sequence.size(); ++now) {
      faults.push_back(faults.back());
      for (const size_t side : {0U, 1U})
        faults.back()[side] +=
            now > 0 && memories[side][now - 1].contains(sequence[now].page())
                ? 0
                : 1;
    }
  }

  std::array<std::vector<PageSet>, 2> memories;
  std::vector<std::array<int, 2>> faults = {{0, 0}};  // Before each request.
};

TEST(Combine, FollowsTheLeaderAndCostsAtMostTwiceAsMuch) {
  const std::pair<std::string, std::string> pairs[] = {
      {"blind-oracle", "lru"},
      {"mru", "clock:load-bit=0"},
      {"lfu", "nru"},
      {"marking", "linux-lru"}};
  for (uint64_t seed = 1; seed <= 24; ++seed) {
    const auto& [first, second] = pairs[seed % 4];
    const size_t frames = 1 + seed / 2;
    const Sequence sequence = RandomSequence(seed, 300, frames + 1 + seed % 5);
    const TwoPolicies two(first, second, sequence, frames);
    const std::string spec = absl::StrCat("combine+", first, "+", second);
    const std::vector<PageSet> combined = MemoriesOf(spec, sequence, frames);
    Line memory;
    int faults = 0;
    for (Position now = 0; now < sequence.size(); ++now) {
      const size_t leader =
          two.faults[now + 1][1] < two.faults[now + 1][0] ? 1 : 0;
      faults += FollowLazily(memory, frames, sequence[now].page(),
                             two.memories[leader][now]);
      ASSERT_EQ(combined[now], PageSet(memory.begin(), memory.end()))
          << spec << ' ' << seed << ' ' << now;
    }
    EXPECT_LE(faults, 2 * std::ranges::min(two.faults.back()) +
                          3 * static_cast<int>(frames));
  }
}

TEST(Combine, WithWeightsHasTheMeanOfItsDefinition) {
  const Sequence sequence = RandomSequence(3, 60, 5);
  const TwoPolicies two("mru", "fifo", sequence, 3);
  const auto share = [&](size_t side, Position now) {
    return std::pow(0.5, two.faults[now][side]) /
           (std::pow(0.5, two.faults[now][0]) +
            std::pow(0.5, two.faults[now][1]));
  };
  std::map<std::pair<size_t, Line>, double> chances = {{{0, {}}, 0.5},
                                                       {{1, {}}, 0.5}};
  double mean = 0;
  for (Position now = 0; now < sequence.size(); ++now) {
    for (const auto& [state, chance] : std::exchange(chances, {})) {
      const double stays =
          std::min(1.0, share(state.first, now + 1) / share(state.first, now));
      for (const size_t side : {0U, 1U}) {
        const double both = chance * (side == state.first ? stays : 1 - stays);
        Line memory = state.second;
        mean += both * FollowLazily(memory, 3, sequence[now].page(),
                                    two.memories[side][now]);
        chances[{side, memory}] += both;
      }
    }
  }
  EXPECT_NEAR(MeanLoads(sequence, Config("combine:beta=0.5+mru+fifo", 3), 4000),
              mean, 0.1);
}

// Trust&Doubt, with sets and searches. Every record restarts whenever it is
// due.
class NaiveTrustAndDoubt {
 public:
  NaiveTrustAndDoubt(size_t frames, uint64_t seed)
      : k_(frames), engine_(seed) {}

  int Serve(PageId page, const PageSet& advice) {
    Take(by_use_, page);
    by_use_.push_back(page);
    const bool arrives = !marked_.contains(page);
    if (arrives && marked_.size() == k_) StartPhase(page);
    marked_.insert(page);
    const bool is_stale = Take(unmarked_, page);
    if (held_.size() < k_ || !ancient_.empty()) {
      ancient_.erase(page);
      if (held_.insert(page).second && held_.size() > k_) {
        const PageSet unadvised = Without(ancient_, advice);
        const PageId victim =
            LeastRecent(unadvised.empty() ? ancient_ : unadvised);
        ancient_.erase(victim);
        held_.erase(victim);
      }
    } else {
      TrustOrDoubt(page, arrives, is_stale, advice);
    }
    return FollowLazily(real_, k_, page, held_);
  }

 private:
  struct Record {
    PageId target;
    bool is_trusted;
    size_t period;
    size_t start;
  };

  void StartPhase(PageId first) {
    marked_.insert(first);
    ancient_ = Without(held_, marked_);
    const PageSet stale = Without(held_, ancient_);
    unmarked_.assign(stale.begin(), stale.end());
    std::ranges::shuffle(unmarked_, engine_);
    marked_.clear();
    records_.clear();
  }

  void TrustOrDoubt(PageId page, bool arrives, bool is_stale,
                    const PageSet& advice) {
    if (held_.insert(page).second)
      held_.erase(*std::ranges::find_if(
          unmarked_, [&](PageId other) { return held_.contains(other); }));
    if (arrives && !is_stale)
      records_.push_back({Pick(advice), true, 1, marked_.size() - 1});
    for (Record& record : records_) {
      if (record.target == page)
        record = {Pick(advice), false, record.period, marked_.size()};
    }
    for (Record& record : records_) {
      if (!arrives || marked_.size() != record.start + record.period) continue;
      record = {record.target, true,
                record.is_trusted ? record.period : 2 * record.period,
                marked_.size()};
      if (held_.erase(record.target) == 0) continue;
      held_.insert(*std::find_if(
          unmarked_.rbegin(), unmarked_.rend(), [&](PageId other) {
            return !held_.contains(other) &&
                   std::ranges::none_of(records_, [&](const Record& any) {
                     return any.is_trusted && any.target == other;
                   });
          }));
    }
  }

  PageId Pick(const PageSet& advice) const {
    PageSet pages = marked_;
    pages.insert(unmarked_.begin(), unmarked_.end());
    for (const Record& record : records_) pages.erase(record.target);
    return LeastRecent(Without(pages, advice));
  }
  PageId LeastRecent(const PageSet& pages) const {
    return *std::ranges::find_first_of(by_use_, pages);
  }

  size_t k_;
  std::mt19937_64 engine_;
  Line real_, by_use_;
  Line unmarked_;  // The lowest priority first.
  PageSet held_, marked_, ancient_;
  std::vector<Record> records_;
};

// The margin is about five standard errors of the difference.
TEST(TrustAndDoubt, HasTheMeanOfItsDefinition) {
  constexpr uint64_t kTrials = 300;
  for (const std::string adviser : {"blind-oracle", "lru", "mru"}) {
    for (const Sequence& sequence :
         {RandomSequence(1, 200, 11), Loop(9, 200)}) {
      const std::vector<PageSet> advice = MemoriesOf(adviser, sequence, 7);
      double sum = 0;
      for (uint64_t seed = 0; seed < kTrials; ++seed) {
        NaiveTrustAndDoubt naive(7, seed);
        for (Position now = 0; now < sequence.size(); ++now)
          sum += naive.Serve(sequence[now].page(), advice[now]);
      }
      EXPECT_NEAR(
          MeanLoads(sequence, Config("trust-and-doubt+" + adviser, 7), kTrials),
          sum / kTrials, 1)
          << adviser;
    }
  }
}

TEST(Advisers, AreReadFromTheSpec) {
  const PolicyChoice choice =
      PolicyChoice::Parse("Combine:beta=5e-1+second-chance:bits=2+2q").value();
  EXPECT_EQ(choice.arguments.label(), "combine:beta=5e-1+clock:bits=2+2q");
  EXPECT_TRUE(choice.is_randomised());
  EXPECT_FALSE(choice.takes_predictions());
  EXPECT_TRUE(PolicyNamed("combine+lru+random").is_randomised());
  EXPECT_TRUE(PolicyNamed("combine+lru+guard").takes_predictions());
  EXPECT_EQ(PolicyNamed("combine:beta=0.05e+1").arguments.Real("beta"), 0.5);
  for (const char* bad :
       {"lru+fifo", "combine+lru", "combine+lru+", "combine+lru+opt",
        "combine+lru+combine", "combine+lru+marker2-static",
        "trust-and-doubt+lru+fifo"})
    EXPECT_FALSE(PolicyChoice::Parse(bad).ok()) << bad;
}

}  // namespace
}  // namespace pagesim
