// Keeping a page through a gap takes its size times the gap's length, out of
// all the room that the memory has over the whole trace. Forget when the room
// is needed, and the best choice is a fractional knapsack. This is PFOO-L of
// Berger, Beckmann and Harchol-Balter.

#include "theory/weights/lower_bound.h"

#include <algorithm>

#include "theory/weights/gaps.h"

namespace pagesim {

double LowerBoundOnCost(const Problem& problem) {
  Gaps gaps(problem);
  const auto room_of = [&](const Gaps::Gap& gap) {
    return static_cast<double>(problem.SizeOf(gap.page)) *
           static_cast<double>(gap.to - gap.from - 1);
  };
  std::ranges::stable_sort(gaps.all, std::greater(), [&](const Gaps::Gap& gap) {
    return problem.CostOf(gap.page) / room_of(gap);
  });
  double cost = gaps.certain_cost;
  double room = gaps.spare_room;
  for (const Gaps::Gap& gap : gaps.all) {
    const double taken = std::min(room, room_of(gap));
    cost += problem.CostOf(gap.page) * (1 - taken / room_of(gap));
    room -= taken;
  }
  return cost;
}

}  // namespace pagesim
