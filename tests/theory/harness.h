// Runs an algorithm under an independent check of its schedule, and finds
// optima by trying everything.

#ifndef PAGESIM_TESTS_THEORY_HARNESS_H_
#define PAGESIM_TESTS_THEORY_HARNESS_H_

#include <algorithm>
#include <functional>
#include <map>
#include <tuple>
#include <vector>

#include "base/random.h"
#include "gtest/gtest.h"
#include "tests/prefetch/sequences.h"
#include "theory/algorithm.h"

namespace pagesim {

using Order = std::vector<Position>;

// The paper's rule: each request is served once, and never before one that was
// made R or more places earlier.
inline bool IsLegalOrder(const Order& order, size_t length, size_t reorder) {
  std::vector<bool> is_served(length);
  size_t front = 0;
  for (const Position at : order) {
    if (at >= length || is_served[at] || at >= front + reorder) return false;
    is_served[at] = true;
    while (front < length && is_served[front]) ++front;
  }
  return front == length;
}

struct Served {
  Tally tally;
  Order order;
  std::vector<PageSet> memories;  // After each request.
};

inline Served ServeAll(const Algorithm& algorithm, const Problem& problem) {
  Served served;
  std::optional<Ledger> ledger;
  ledger.emplace(problem, 0, [&](Position at) {
    served.order.push_back(at);
    PageSet& memory = served.memories.emplace_back();
    for (uint32_t page = 0; page < problem.pages; ++page) {
      if (ledger->Holds(PageId{page})) memory.insert(PageId{page});
    }
  });
  EXPECT_EQ(algorithm.Validate(problem), absl::OkStatus());
  EXPECT_EQ(algorithm.serve(problem, *ledger), absl::OkStatus());
  EXPECT_TRUE(IsLegalOrder(served.order, problem.length(), problem.reorder))
      << algorithm.name;
  served.tally = ledger->tally();
  return served;
}

// Over the seeds from 0 on.
inline double MeanCost(const Algorithm& algorithm, Problem problem,
                       uint64_t trials) {
  double sum = 0;
  for (problem.seed = 0; problem.seed < trials; ++problem.seed)
    sum += ServeAll(algorithm, problem).tally.cost;
  return sum / static_cast<double>(trials);
}

inline uint64_t SizeOfAll(const Problem& problem, const PageSet& pages) {
  uint64_t size = 0;
  for (const PageId page : pages) size += problem.SizeOf(page);
  return size;
}

// Any request of the window may be next, and any pages may go. With one frame
// it can start from a page, and pay to finish on one.
class BruteForce {
 public:
  explicit BruteForce(const Problem& problem, PageId finish = kNoPage)
      : problem_(problem), finish_(finish) {}

  double From(PageId start = kNoPage) {
    return Least(0, start == kNoPage ? 0 : 1U << Index(start), start);
  }

 private:
  bool Fits(uint32_t held) const {
    uint64_t size = 0;
    for (uint32_t page = 0; page < problem_.pages; ++page)
      size += (held >> page & 1) * problem_.SizeOf(PageId{page});
    return size <= problem_.capacity;
  }

  double Least(uint64_t served, uint32_t held, PageId last) {
    const auto front = static_cast<size_t>(std::countr_one(served));
    if (front == problem_.length())
      return finish_ == kNoPage || finish_ == last
                 ? 0
                 : problem_.CostOf(finish_, last);
    const auto [entry, is_new] =
        known_.try_emplace({served, held, last}, 1e300);
    for (Position at = front;
         is_new && at < std::min(front + problem_.reorder, problem_.length());
         ++at) {
      if ((served >> at & 1) != 0) continue;
      const PageId page = problem_.PageAt(at);
      const uint32_t bit = 1U << Index(page);
      const uint64_t next = served | uint64_t{1} << at;
      const double cost = (held & bit) != 0 ? 0 : problem_.CostOf(page, last);
      if ((held & bit) != 0 || problem_.IsTooLarge(page)) {
        entry->second = std::min(entry->second, cost + Least(next, held, last));
        continue;
      }
      for (uint32_t kept = 0; kept <= held; ++kept) {
        if ((kept & ~held) == 0 && Fits(kept | bit))
          entry->second =
              std::min(entry->second,
                       cost + Least(next, kept | bit,
                                    problem_.has_one_frame() ? page : kNoPage));
      }
    }
    return entry->second;
  }

  const Problem problem_;
  PageId finish_;
  std::map<std::tuple<uint64_t, uint32_t, PageId>, double> known_;
};

// A seeded problem, with what it points to.
struct RandomProblem {
  RandomProblem(uint64_t seed, size_t length, size_t pages)
      : random(seed),
        sequence(RandomSequence(seed, length, pages)),
        problem{sequence, pages} {
    if (seed % 2 == 0) {
      for (Reference& reference : sequence)
        reference = Reference(static_cast<PageId>(random.Below(pages)),
                              random.Below(3) == 0);
    }
  }

  void AddCosts() {
    while (costs.size() < problem.pages)
      costs.push_back(static_cast<double>(random.Below(40)) / 4);
    problem.costs = costs;
  }

  // Powers of two, so that rents are exact.
  void AddSizes() {
    while (sizes.size() < problem.pages)
      sizes.push_back(uint64_t{1} << random.Below(4));
    problem.sizes = sizes;
    problem.capacity = 3 + random.Below(12);
  }

  void AddMetric() {
    EdgeList graph{std::vector<std::string>(problem.pages), {}};
    for (uint32_t to = 0; to < problem.pages; ++to) {
      for (uint32_t from = 0; from < to; ++from)
        graph.edges.push_back(
            {from, to, static_cast<double>(1 + random.Below(9))});
    }
    metric = *Metric::OfGraph(graph, problem.pages);
    problem.metric = &metric;
  }

  Random random;
  Sequence sequence;
  std::vector<double> costs;
  std::vector<uint64_t> sizes;
  Metric metric;
  Problem problem;
};

}  // namespace pagesim

#endif  // PAGESIM_TESTS_THEORY_HARNESS_H_
