#include "tests/replacement/random_choices.h"

#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <map>

namespace pagesim {
namespace {

std::vector<PageSet> Subsets(const PageSet& pages, size_t size) {
  if (size == 0) return {PageSet()};
  std::vector<PageSet> subsets;
  for (PageSet rest = pages; !rest.empty();) {
    const PageId first = rest.extract(rest.begin()).value();
    for (PageSet subset : Subsets(rest, size - 1)) {
      subset.insert(first);
      subsets.push_back(subset);
    }
  }
  return subsets;
}

}  // namespace

PageSet Without(PageSet a, const PageSet& b) {
  std::erase_if(a, [&](PageId page) { return b.contains(page); });
  return a;
}

std::vector<Change> ChangesOf(const Sequence& sequence, const RunConfig& config,
                              const Frees& frees) {
  Trial run(sequence, config,
            /*many_pages=*/config.seed % 4 == 1 && sequence.size() > 100);
  run.set_frees(frees);
  std::vector<Change> changes;
  PageSet before;
  while (changes.size() < sequence.size()) {
    for (const PageId page : FreedAt(frees, changes.size())) before.erase(page);
    const std::vector<PageId> frames = run.Step();
    const PageSet after = Without({frames.begin(), frames.end()}, {kNoPage});
    changes.push_back({before, Without(before, after), Without(after, before)});
    before = after;
  }
  return changes;
}

void ExpectUniformVictims(const Sequence& sequence, RunConfig config,
                          Position now, const PageSet& choices,
                          size_t victims) {
  constexpr double kEach = 400;
  const std::vector<PageSet> subsets = Subsets(choices, victims);
  std::map<PageSet, int> seen;
  for (config.seed = 1; static_cast<double>(config.seed) <=
                        kEach * static_cast<double>(subsets.size());
       ++config.seed) {
    ++seen[ChangesOf(sequence, config)[now].evicted];
  }
  EXPECT_EQ(seen.size(), subsets.size());
  for (const PageSet& subset : subsets)
    EXPECT_NEAR(seen[subset], kEach, 4 * std::sqrt(kEach));
}

double ExpectedLoads(const Sequence& sequence, size_t frames,
                     const std::function<Plan(Position, const PageSet&)>& plan,
                     const Frees& frees) {
  std::map<PageSet, double> chances = {{PageSet(), 1.0}};
  double loads = 0;
  for (Position now = 0; now < sequence.size(); ++now) {
    std::map<PageSet, double> next;
    const std::vector<PageId> freed = FreedAt(frees, now);
    for (const auto& [before, chance] : chances) {
      const PageSet memory = Without(before, {freed.begin(), freed.end()});
      const Plan step = plan(now, memory);
      loads += chance * static_cast<double>(step.load.size());
      const auto outcomes =
          Subsets(step.may_evict,
                  std::max(frames, memory.size() + step.load.size()) - frames);
      for (const PageSet& victims : outcomes) {
        PageSet after = Without(memory, victims);
        after.insert(step.load.begin(), step.load.end());
        next[after] += chance / static_cast<double>(outcomes.size());
      }
    }
    chances = next;
  }
  return loads;
}

}  // namespace pagesim
