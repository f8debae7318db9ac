#include <numeric>

#include "tests/theory/harness.h"
#include "theory/bounds/model_bounds.h"
#include "theory/list_update/list_request.h"

namespace pagesim {
namespace {

using Items = std::vector<PageId>;

Items FirstItems(size_t count) {
  Items items;
  while (items.size() < count)
    items.push_back(static_cast<PageId>(items.size()));
  return items;
}

size_t PlaceIn(const Items& list, PageId item) {
  return static_cast<size_t>(std::ranges::find(list, item) - list.begin());
}

uint64_t Inversions(const Items& from, const Items& to) {
  uint64_t count = 0;
  for (size_t later = 0; later < from.size(); ++later) {
    for (size_t earlier = 0; earlier < later; ++earlier)
      count += PlaceIn(to, from[earlier]) > PlaceIn(to, from[later]) ? 1U : 0U;
  }
  return count;
}

Items Moved(Items list, PageId item, size_t place) {
  std::erase(list, item);
  list.insert(list.begin() + static_cast<ptrdiff_t>(place), item);
  return list;
}

// Before each request any order may be bought, and after it any free move made.
class ListBruteForce {
 public:
  explicit ListBruteForce(std::span<const Reference> requests)
      : requests_(requests) {}

  uint64_t Least(size_t time, const Items& list) {
    if (time == requests_.size()) return 0;
    const auto [entry, is_new] = known_.try_emplace({time, list}, UINT64_MAX);
    Items bought = list;
    if (!is_new) return entry->second;
    do {
      const PageId item = requests_[time].page();
      const uint64_t now = Inversions(list, bought) + PlaceIn(bought, item) + 1;
      for (size_t to = 0; to <= PlaceIn(bought, item); ++to)
        entry->second = std::min(
            entry->second, now + Least(time + 1, Moved(bought, item, to)));
      std::ranges::next_permutation(bought);
    } while (bought != list);
    return entry->second;
  }

 private:
  std::span<const Reference> requests_;
  std::map<std::pair<size_t, Items>, uint64_t> known_;
};

ListCosts CostsOnList(const std::string& policy, const ListProblem& problem,
                      const ItemList::OnServed& on_served = nullptr) {
  return ListChoice::Parse(policy)->Run(problem, on_served).value();
}

std::vector<Sequence> BlocksOf(const Sequence& sequence, Lookahead lookahead) {
  std::vector<Sequence> blocks;
  for (Position at = 0; at < sequence.size(); at += blocks.back().size())
    blocks.emplace_back(&sequence[at],
                        sequence.data() + WindowEnd(sequence, at, lookahead));
  return blocks;
}

ptrdiff_t Frequency(std::span<const Reference> block, PageId item) {
  return std::ranges::count(block, item, &Reference::page);
}

TEST(ListUpdate, AWorkedExample) {
  const Sequence sequence = Reads({2, 1, 2, 0});
  const ListProblem problem{sequence, FirstItems(3)};
  EXPECT_EQ(CostsOnList("mtf", problem),
            (ListCosts{3 + 3 + 2 + 3, 0, 2 + 2 + 1 + 2}));
  EXPECT_EQ(CostsOnList("static-opt", problem),
            (ListCosts{1 + 3 + 1 + 2, 2, 0}));
}

TEST(ListUpdate, TheOptimaEqualBruteForce) {
  for (uint64_t seed = 0; seed < 24; ++seed) {
    const RandomProblem made(seed, 10, 1 + seed % 4);
    const ListProblem problem{made.sequence, FirstItems(made.problem.pages)};
    EXPECT_EQ(CostsOnList("opt", problem).total(),
              ListBruteForce(made.sequence).Least(0, problem.items))
        << seed;
    uint64_t least = UINT64_MAX;
    Items list = problem.items;
    do {
      uint64_t cost = 0;
      for (const Reference request : made.sequence)
        cost += PlaceIn(list, request.page()) + 1;
      least = std::min(least, cost);
    } while (std::ranges::next_permutation(list).found);
    EXPECT_EQ(CostsOnList("static-opt", problem).accesses, least) << seed;
  }
}

// Reingold and Westbrook's example, which free exchanges alone cannot serve
// for 8.
TEST(ListUpdate, TheOptimumPaysWhereItMust) {
  const Sequence sequence = Reads({2, 1, 1, 2});
  const ListCosts costs = CostsOnList("opt", {sequence, FirstItems(3)});
  EXPECT_EQ(costs.total(), 8);
  EXPECT_GT(costs.paid_exchanges, 0);
}

TEST(ListUpdate, MoveToFrontAndFrequencyCountEqualTheirDefinitions) {
  for (uint64_t seed = 0; seed < 40; ++seed) {
    RandomProblem made(seed, 60, 7);
    const ListProblem problem{
        made.sequence,
        FirstItems(8),
        {made.random.Below(7), static_cast<LookaheadModel>(seed / 2 % 2)}};
    uint64_t cost = 0;
    Items list = problem.items;
    for (const Reference request : made.sequence) {
      cost += PlaceIn(list, request.page()) + 1;
      list = Moved(list, request.page(), 0);
    }
    EXPECT_EQ(CostsOnList("mtf", problem).total(), cost) << seed;

    ListCosts costs;
    list = problem.items;
    for (const Sequence& block : BlocksOf(made.sequence, problem.lookahead)) {
      const Items before = list;
      std::ranges::stable_sort(list, std::greater(), [&](PageId item) {
        return Frequency(block, item);
      });
      costs.paid_exchanges += Inversions(before, list);
      for (const Reference request : block)
        costs.accesses += PlaceIn(list, request.page()) + 1;
    }
    EXPECT_EQ(CostsOnList("frequency-count", problem), costs) << seed;
  }
}

// The report leaves open which optimal way a block is served. So each block
// starts from the list that the real algorithm left.
TEST(ListUpdate, MtfOptEqualsItsDefinition) {
  for (uint64_t seed = 0; seed < 24; ++seed) {
    SCOPED_TRACE(seed);
    RandomProblem made(seed, 24, 6);
    const bool has_step2 = seed % 3 > 0;
    const ListProblem problem{
        made.sequence,
        FirstItems(6),
        {made.random.Below(4), static_cast<LookaheadModel>(seed / 2 % 2)}};
    std::vector<Items> lists = {problem.items};
    const ListCosts costs = CostsOnList(
        has_step2 ? "mtf-opt" : "mtf-opt:step2=0", problem,
        [&](const ItemList& list) {
          lists.emplace_back(list.items().begin(), list.items().end());
        });
    uint64_t cost = 0;
    size_t served = 0;
    for (const Sequence& block : BlocksOf(made.sequence, problem.lookahead)) {
      Items list = lists[served];
      for (int least = 1; least <= (has_step2 ? 2 : 1); ++least) {
        const Items before = list;
        std::ranges::stable_partition(
            list, [&](PageId item) { return Frequency(block, item) >= least; });
        cost += Inversions(before, list);
      }
      const auto requested =
          static_cast<ptrdiff_t>(PagesBetween(block, 0, block.size()).size());
      cost += ListBruteForce(block).Least(
          0, {list.begin(), list.begin() + requested});
      for (size_t time = 0; time < block.size(); ++time) {
        const Items& after = lists[++served];
        EXPECT_TRUE(std::equal(list.begin() + requested, list.end(),
                               after.begin() + requested));
        const auto rest = std::span(block).subspan(time + 1);
        if (Frequency(rest, block[time].page()) > 0) continue;
        for (size_t place = 0; after[place] != block[time].page(); ++place)
          EXPECT_GT(Frequency(rest, after[place]), 0);
      }
    }
    EXPECT_EQ(costs.total(), cost);
  }
}

TEST(ListUpdate, TheUpperBoundsHold) {
  constexpr size_t kItems = 5;
  for (uint64_t seed = 0; seed < 20; ++seed) {
    const Lookahead lookahead = {seed % kItems,
                                 static_cast<LookaheadModel>(seed / 10)};
    for (const Bound& bound : ListBounds(kItems, lookahead)) {
      if (bound.kind != Bound::Kind::kUpper) continue;
      const Sequence sequence =
          seed / 5 % 2 == 0 ? RandomSequence(seed, 100, kItems)
                            : *ListRequests(*ListChoice::Parse(bound.subject),
                                            kItems, lookahead.size, 100);
      const ListProblem problem{sequence, FirstItems(kItems), lookahead};
      const ListCosts least = CostsOnList(
          bound.conditions == Bound::kAgainstStatic ? "static-opt" : "opt",
          problem);
      EXPECT_LE(
          static_cast<double>(CostsOnList(bound.subject, problem).total()),
          bound.value * static_cast<double>(least.total()) + kItems * kItems)
          << bound.subject << seed;
    }
  }
}

TEST(ListRequest, ForcesTheRatioOfTheorem12) {
  constexpr size_t kItems = 8;
  for (const char* policy :
       {"mtf", "frequency-count", "mtf-opt", "mtf-opt:step2=0"}) {
    for (const size_t lookahead : {0U, 2U, 5U}) {
      const Sequence sequence =
          *ListRequests(*ListChoice::Parse(policy), kItems, lookahead, 2400);
      const ListProblem problem{sequence, FirstItems(kItems), {lookahead}};
      EXPECT_GE(
          static_cast<double>(CostsOnList(policy, problem).total()) /
              static_cast<double>(CostsOnList("static-opt", problem).total()),
          2 - static_cast<double>(lookahead + 2) / (kItems + 1) - 0.01)
          << policy << lookahead;
    }
  }
}

}  // namespace
}  // namespace pagesim
