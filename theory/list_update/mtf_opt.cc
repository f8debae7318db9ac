// MTF/OPT(l) (Albers, MPI-I-92-143, section 5.3). At the start of a block:
//
//   1. move its items to the front, keeping their order;
//   2. do the same for those that it requests twice or more.
//
// Then serve the block optimally. At an item's last request, it moves to the
// front with the items before it that are still to come, keeping their order.

#include <algorithm>
#include <optional>
#include <vector>

#include "base/status.h"
#include "theory/list_update/blocks.h"
#include "theory/list_update/list_algorithm.h"
#include "theory/list_update/list_plan.h"

namespace pagesim {
namespace {

constexpr Parameter kMtfOptParameters[] = {
    {"step2", 1, 0, 1, "0 leaves out step 2, as the report's conjecture does"}};

absl::Status ServeMtfOptBlock(std::span<const Reference> block, bool has_step2,
                              Frequencies& left, ItemList& list) {
  std::vector<PageId> items = left.Count(block, list);
  list.PayToLead(items);
  // Where no item comes twice, no order is cheaper than this, however many
  // there are.
  std::optional<ListPlan> plan;
  if (items.size() < block.size()) {
    PAGESIM_ASSIGN_OR_RETURN(plan,
                             At("in a block", ListPlan::For(block, items)));
  }
  if (has_step2) {
    std::erase_if(items, [&](PageId item) { return left[item] < 2; });
    list.PayToLead(items);
  }
  for (size_t time = 0; time < block.size(); ++time) {
    const PageId item = block[time].page();
    size_t place = plan ? plan->Prepare(time, list) : 0;
    if (--left[item] == 0) {
      // They pass only finished items, so this costs the same before the
      // access.
      items.clear();
      for (const PageId other : list.items().first(list.PlaceOf(item))) {
        if (left[other] > 0) items.push_back(other);
      }
      list.PayToLead(items);
      place = items.size();
    }
    list.Serve(item, place);
  }
  return absl::OkStatus();
}

}  // namespace

const ListAlgorithm kMtfOpt = {
    .name = "mtf-opt",
    .summary = "moves each block's items to the front, and serves it optimally",
    .uses_lookahead = true,
    .parameters = kMtfOptParameters,
    .serve =
        [](const ListProblem& problem, const Arguments& arguments,
           ItemList& list) {
          Frequencies left(problem.items.size());
          return ForEachBlock(problem, [&](std::span<const Reference> block) {
            return ServeMtfOptBlock(block, arguments.IsOn("step2"), left, list);
          });
        },
};

}  // namespace pagesim
