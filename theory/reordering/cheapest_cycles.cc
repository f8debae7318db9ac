// The algorithm of Theorem 7 of Feder et al., for a metric. It cuts the
// requests into groups of l/2, and each group into segments of 3R-2. A
// segment's cycle starts at its Rth request, serves its first 2R-1, and
// returns. In each group the algorithm goes optimally to the start of the
// cheapest cycle, and runs that.
//
// We take only cycles that keep to the window, for which the proof still holds,
// and round l down to a multiple of 6R-4.

#include <optional>
#include <utility>

#include "base/status.h"
#include "theory/algorithm.h"
#include "theory/search/planner.h"

namespace pagesim {
namespace {

absl::Status CheckCheapestCycles(const Problem& problem) {
  if (problem.lookahead.size < 6 * problem.reorder - 4)
    return Error("cheapest-cycles needs a lookahead of 6R-4, which is ",
                 6 * problem.reorder - 4, ", or more");
  return Planner::CheckLength(problem);
}

absl::Status ServeCheapestCycles(const Problem& problem, Ledger& ledger) {
  Planner planner(problem, ledger);
  const size_t width = problem.reorder;
  const size_t segment = 3 * width - 2;
  const size_t group = problem.lookahead.size / (2 * segment) * segment;
  for (Position start = 0; start + group <= problem.length(); start += group) {
    std::optional<Schedule> cheapest;
    for (Position at = start; at < start + group; at += segment) {
      const PageId hub = problem.PageAt(at + width - 1);
      PAGESIM_ASSIGN_OR_RETURN(
          Schedule cycle, planner.Cheapest({at, at + 2 * width - 1, hub}, hub));
      if (!cheapest || cycle.cost < cheapest->cost) cheapest = std::move(cycle);
    }
    PAGESIM_RETURN_IF_ERROR(planner.ServeCheapest(cheapest->stretch.begin,
                                                  cheapest->stretch.finish));
    planner.Follow(*cheapest);
  }
  return planner.ServeCheapest(problem.length());
}

}  // namespace

const Algorithm kCheapestCycles = {
    .name = "cheapest-cycles",
    .summary =
        "one frame: optimal between short cycles that it picks l positions "
        "ahead",
    .needs_one_frame = true,
    .reorders = true,
    .sight = Algorithm::Sight::kPositions,
    .check = CheckCheapestCycles,
    .serve = ServeCheapestCycles,
};

}  // namespace pagesim
