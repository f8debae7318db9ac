#include <list>

#include "tests/theory/harness.h"
#include "theory/bounds/bounds.h"

namespace pagesim {
namespace {

struct SharedProblem : RandomProblem {
  SharedProblem(uint64_t seed, size_t length, size_t processes)
      : RandomProblem(seed, length, 8), addresses(NumberedPages(8)) {
    for (size_t page = 0; page < addresses.size(); ++page)
      addresses[page].process = static_cast<ProcessId>(page % processes);
    problem.addresses = addresses;
    problem.capacity = 1 + random.Below(5);
  }

  // What a good process gives up. A tie goes against the least recently used.
  PageId NeededLast(const PageSet& pages, ProcessId owner, Position now) const {
    const auto rank = [&](PageId page) {
      Position last_use = now;
      while (sequence[last_use].page() != page) --last_use;
      return std::tuple(problem.ProcessOf(page) == owner,
                        NextUse(sequence, now, page), now - last_use);
    };
    return std::ranges::max(pages, {}, rank);
  }

  // The exact mean faults of process-marking from `now` on.
  double MarkingFaults(Position now, PageSet memory, PageSet marked) const {
    if (now == sequence.size()) return 0;
    const PageId page = sequence[now].page();
    const bool faults = !memory.contains(page);
    if (faults && marked.size() == problem.capacity) marked.clear();
    marked.insert(page);
    memory.insert(page);
    if (memory.size() <= problem.capacity)
      return (faults ? 1 : 0) + MarkingFaults(now + 1, memory, marked);
    PageSet unmarked = memory;
    std::erase_if(unmarked, [&](PageId old) { return marked.contains(old); });
    std::set<ProcessId> owners;
    for (const PageId old : unmarked) owners.insert(problem.ProcessOf(old));
    double sum = 0;
    for (const ProcessId owner : owners) {
      PageSet left = memory;
      left.erase(NeededLast(unmarked, owner, now));
      sum += MarkingFaults(now + 1, left, marked);
    }
    return 1 + sum / static_cast<double>(owners.size());
  }

  std::vector<PageAddress> addresses;
};

// With the paper's placeholders, which the real one does without.
std::vector<PageSet> NaiveLruSp(const SharedProblem& shared) {
  std::list<PageId> by_last_use;
  std::map<PageId, PageId> placeholders;
  const auto forget = [&](PageId page) {
    by_last_use.remove(page);
    std::erase_if(placeholders,
                  [&](const auto& entry) { return entry.second == page; });
  };
  std::vector<PageSet> memories = {{}};
  for (Position now = 0; now < shared.sequence.size(); ++now) {
    const PageId page = shared.sequence[now].page();
    const PageSet& memory = memories.back();
    if (!memory.contains(page) && memory.size() == shared.problem.capacity) {
      const PageId candidate = placeholders.contains(page)
                                   ? placeholders[page]
                                   : by_last_use.front();
      const PageId victim =
          shared.NeededLast(memory, shared.problem.ProcessOf(candidate), now);
      std::iter_swap(std::ranges::find(by_last_use, candidate),
                     std::ranges::find(by_last_use, victim));
      placeholders[victim] = candidate;
      forget(victim);
    }
    placeholders.erase(page);
    forget(page);
    by_last_use.push_back(page);
    memories.emplace_back(by_last_use.begin(), by_last_use.end());
  }
  return {memories.begin() + 1, memories.end()};
}

TEST(LruSp, EqualsItsDefinition) {
  for (uint64_t seed = 0; seed < 60; ++seed) {
    const SharedProblem shared(seed, 120, 1 + seed % 4);
    EXPECT_EQ(ServeAll(kLruSp, shared.problem).memories, NaiveLruSp(shared))
        << seed;
  }
}

TEST(LruSp, IsOptimalForOneProcessAndLruIfEachHasOnePage) {
  for (uint64_t seed = 0; seed < 20; ++seed) {
    const SharedProblem one(seed, 150, 1);
    EXPECT_EQ(MeanCost(kLruSp, one.problem, 1),
              MeanCost(kOptimum, one.problem, 1));
    const SharedProblem many(seed, 150, 8);
    EXPECT_EQ(ServeAll(kLruSp, many.problem).memories,
              ServeAll(kSizedLru, many.problem).memories);
  }
}

TEST(ProcessMarking, HasTheExpectedFaultsOfItsDefinition) {
  for (uint64_t seed = 0; seed < 16; seed += 2) {
    const SharedProblem shared(seed, 18, 1 + seed % 3);
    EXPECT_NEAR(MeanCost(kProcessMarking, shared.problem, 600),
                shared.MarkingFaults(0, {}, {}), 0.12)
        << seed;
  }
}

}  // namespace
}  // namespace pagesim
