// The policies that take predictions. Each randomised one is written again here
// from its definition, and followed down every branch for its exact mean.

#include "tests/replacement/naive_policy.h"
#include "tests/replacement/random_choices.h"

namespace pagesim {
namespace {

RunConfig Predicting(const std::string& policy, uint64_t frames,
                     const std::string& next_use) {
  RunConfig config = Config(policy, frames);
  config.next_use = NextUseChoice::Parse(next_use).value();
  return config;
}

double Popu(const Sequence& sequence, Position now) {
  const auto so_far = std::span(sequence).first(now + 1);
  const auto time = static_cast<double>(so_far.size());
  return time + time / static_cast<double>(std::ranges::count(
                           so_far, sequence[now].page(), &Reference::page));
}

struct NaiveBlindOracle : NaivePolicy {
  void OnLoad(PageId page) override { OnHit(page); }
  void OnHit(PageId page) override {
    predicted[page] = page == (*sequence)[now].page()
                          ? Popu(*sequence, now)
                          : static_cast<double>(now) + 1;
  }
  PageId Victim() override {
    return std::ranges::max(
               Candidates(), {},
               [&](const Candidate& one) { return predicted[one.page]; })
        .page;
  }
  std::map<PageId, double> predicted;
};

TEST(BlindOracle, EqualsItsDefinition) {
  ExpectSameAs<NaiveBlindOracle>({"blind-oracle"});
}

// One branch of a randomised policy, between two requests.
struct Branch {
  std::vector<PageId> memory;  // By frame.
  std::map<PageId, double> predicted;
  PageSet unmarked;  // For Guard, the untouched pages.
  PageSet stale, requested, guarded;
  // By evicted page: its chain's length, or for LNonMarker 1 if a clean page
  // evicted it and otherwise 2.
  std::map<PageId, int> evicted;

  PageSet All() const { return {memory.begin(), memory.end()}; }
  PageSet Farthest(const PageSet& pages) const {
    return {std::ranges::max(memory, {}, [&](PageId page) {
      return pages.contains(page) ? predicted.at(page) : 0;
    })};
  }
  void StartPhase() {
    unmarked = stale = All();
    requested = guarded = {};
    evicted = {};
  }
};

// For a fault in a full memory: the pages to draw the victim from, and what to
// note of it.
std::pair<PageSet, int> Choose(const std::string& policy, Branch& branch,
                               PageId page) {
  if (policy == "l-non-marker") {
    if (!branch.stale.contains(page))
      return {branch.Farthest(branch.unmarked), 1};
    return {branch.evicted[page] == 1 ? branch.All() : branch.unmarked, 2};
  }
  if (branch.unmarked.empty()) branch.StartPhase();
  if (policy == "guard") {
    if (!branch.evicted.contains(page))
      return {branch.Farthest(Without(branch.All(), branch.guarded)), 1};
    branch.guarded.insert(page);
    return {branch.unmarked, 1};
  }
  const int chain =
      branch.stale.contains(page) ? branch.evicted.at(page) + 1 : 1;
  const double trusted =
      policy == "l-marker" ? 1 : 1 + 1 / 2.0 + 1 / 3.0 + 1 / 4.0;
  return {chain <= trusted ? branch.Farthest(branch.unmarked) : branch.unmarked,
          chain};
}

// With four frames, and POPU's predictions.
double ExactMean(const std::string& policy, const Sequence& sequence,
                 Position now = 0, Branch branch = {}) {
  if (now == sequence.size()) return 0;
  const PageId page = sequence[now].page();
  if (policy == "l-non-marker" && !branch.requested.contains(page) &&
      branch.requested.size() == 4)
    branch.StartPhase();
  const auto go_on = [&](Branch next) {
    next.requested.insert(page);
    next.unmarked.erase(page);
    next.predicted[page] = Popu(sequence, now);
    return ExactMean(policy, sequence, now + 1, std::move(next));
  };
  if (branch.All().contains(page)) return go_on(branch);
  if (branch.memory.size() < 4) {
    branch.memory.push_back(page);
    return 1 + go_on(branch);
  }
  const auto [victims, note] = Choose(policy, branch, page);
  double sum = 0;
  for (const PageId victim : victims) {
    Branch next = branch;
    std::ranges::replace(next.memory, victim, page);
    next.unmarked.erase(victim);
    next.evicted[victim] = note;
    sum += go_on(std::move(next));
  }
  return 1 + sum / static_cast<double>(victims.size());
}

TEST(Predictions, EachRandomisedPolicyHasTheMeanOfItsDefinition) {
  // The last lengthens a chain past H(4): each victim returns at once.
  for (const Sequence& sequence :
       {RandomSequence(1, 26, 6), RandomSequence(2, 26, 7), Loop(5, 19),
        Reads({0, 1, 2, 3, 4, 3, 2, 1, 0, 4, 1, 5, 0})}) {
    for (const std::string policy :
         {"predictive-marker", "l-marker", "l-non-marker", "guard"})
      EXPECT_NEAR(MeanLoads(sequence, Config(policy, 4), 2500),
                  ExactMean(policy, sequence), 0.08)
          << policy;
  }
}

TEST(Predictions, TrueOnesMakeBlindOracleAndGuardOptimal) {
  for (uint64_t seed = 1; seed <= 20; ++seed) {
    const Sequence sequence = RandomSequence(seed, 400, seed + 1 + seed % 5);
    for (const char* policy : {"blind-oracle", "guard"})
      EXPECT_EQ(CountsOf(sequence, Predicting(policy, seed, "oracle")).faults,
                CountsOf(sequence, Config("opt", seed)).faults)
          << policy;
  }
}

// The pages that were popular early on keep predictions that are long past.
TEST(Predictions, BadOnesRuinBlindOracleButNotThoseThatDoubt) {
  Sequence sequence = Loop(3, 300);
  for (uint32_t at = 0; at < 600; ++at)
    sequence.emplace_back(PageId{3 + at % 2}, false);
  EXPECT_EQ(CountsOf(sequence, Config("blind-oracle", 4)).faults, 603U);
  for (const char* policy :
       {"predictive-marker", "l-marker", "l-non-marker", "guard"})
    EXPECT_LT(MeanLoads(sequence, Config(policy, 4), 20), 15) << policy;
}

// The counts are from models that were checked against the programs of
// Antoniadis and others.
TEST(Predictions, GiveTheKnownCounts) {
  Sequence sequence;
  for (uint32_t t = 1; t <= 1000; ++t)
    sequence.emplace_back(PageId{t * t / 7 % 11 % (3 + t % 9)}, false);
  const auto faults = [&](const char* policy, const char* next_use) {
    return CountsOf(sequence, Predicting(policy, 4, next_use)).faults;
  };
  EXPECT_EQ(faults("opt", "popu"), 271U);
  EXPECT_EQ(faults("lru", "popu"), 475U);
  EXPECT_EQ(faults("blind-oracle", "popu"), 323U);
  EXPECT_EQ(faults("blind-oracle", "pleco"), 354U);
  EXPECT_EQ(faults("guard", "oracle"), 271U);
  EXPECT_EQ(faults("l-marker", "oracle"), 348U);
}

}  // namespace
}  // namespace pagesim
