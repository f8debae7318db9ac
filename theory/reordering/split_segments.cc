// The algorithm of Theorem 4 of Feder et al. It cuts the requests into groups
// of l/2, and each group into segments of 4R. In each group it divides the
// segment with the fewest pages, and between two divisions it is optimal.
//
// The paper lets a division fall anywhere in its segment. We take the middle,
// in the first such segment, and round l down to a multiple of 8R.

#include "absl/container/flat_hash_set.h"
#include "base/status.h"
#include "theory/algorithm.h"
#include "theory/search/planner.h"

namespace pagesim {
namespace {

absl::Status CheckSplitSegments(const Problem& problem) {
  if (problem.lookahead.size < 8 * problem.reorder)
    return Error("split-segments needs a lookahead of 8R, which is ",
                 8 * problem.reorder, ", or more");
  return Planner::CheckLength(problem);
}

size_t PagesAmong(std::span<const Reference> references) {
  absl::flat_hash_set<PageId> pages;
  for (const Reference reference : references) pages.insert(reference.page());
  return pages.size();
}

absl::Status ServeSplitSegments(const Problem& problem, Ledger& ledger) {
  Planner planner(problem, ledger);
  const size_t segment = 4 * problem.reorder;
  const size_t group = problem.lookahead.size / (2 * segment) * segment;
  for (Position start = 0; start + group <= problem.length(); start += group) {
    std::pair<size_t, Position> fewest = {SIZE_MAX, 0};
    for (Position at = start; at < start + group; at += segment)
      fewest = std::min(
          fewest, {PagesAmong(problem.references.subspan(at, segment)), at});
    PAGESIM_RETURN_IF_ERROR(planner.ServeCheapest(fewest.second + segment / 2));
  }
  return planner.ServeCheapest(problem.length());
}

}  // namespace

const Algorithm kSplitSegments = {
    .name = "split-segments",
    .summary =
        "one frame: optimal between divisions that it picks l positions ahead",
    .needs_one_frame = true,
    .reorders = true,
    .sight = Algorithm::Sight::kPositions,
    .check = CheckSplitSegments,
    .serve = ServeSplitSegments,
};

}  // namespace pagesim
