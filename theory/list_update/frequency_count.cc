// FREQUENCY-COUNT(l) (Albers, MPI-I-92-143, section 5.2): at the start of a
// block, sort the list by the frequencies in that block, with the fewest
// exchanges.
//
// With the whole trace as its one block, it is the report's static optimum.

#include <algorithm>
#include <vector>

#include "theory/list_update/blocks.h"
#include "theory/list_update/list_algorithm.h"

namespace pagesim {
namespace {

absl::Status SortAndServe(std::span<const Reference> block,
                          Frequencies& frequencies, ItemList& list) {
  std::vector<PageId> items = frequencies.Count(block, list);
  std::ranges::stable_sort(items, std::greater(),
                           [&](PageId item) { return frequencies[item]; });
  list.PayToLead(items);
  for (const Reference request : block) list.Serve(request.page());
  return absl::OkStatus();
}

}  // namespace

const ListAlgorithm kFrequencyCount = {
    .name = "frequency-count",
    .summary = "sorts the list by the frequencies in each block",
    .uses_lookahead = true,
    .serve =
        [](const ListProblem& problem, const Arguments& /*arguments*/,
           ItemList& list) {
          Frequencies frequencies(problem.items.size());
          return ForEachBlock(problem, [&](std::span<const Reference> block) {
            return SortAndServe(block, frequencies, list);
          });
        },
};

const ListAlgorithm kStaticOptimum = {
    .name = "static-opt",
    .summary = "sorts the list once, by the frequencies in the whole trace",
    .is_offline = true,
    .serve =
        [](const ListProblem& problem, const Arguments& /*arguments*/,
           ItemList& list) {
          Frequencies frequencies(problem.items.size());
          return SortAndServe(problem.references, frequencies, list);
        },
};

}  // namespace pagesim
