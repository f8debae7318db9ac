#include "theory/list_update/list_request.h"

#include <ranges>

#include "base/containers/id_array.h"
#include "base/status.h"

namespace pagesim {

absl::StatusOr<std::vector<Reference>> ListRequests(const ListChoice& opponent,
                                                    size_t items,
                                                    size_t lookahead,
                                                    size_t length) {
  if (opponent.info->is_offline)
    return Error(opponent.info->name,
                 " sees the future, so no adversary can surprise it");
  if (lookahead >= items)
    return Error("the adversary needs a lookahead below the number of items");
  std::vector<Reference> requests(length, Reference(PageId{0}, false));
  ListProblem problem{requests, {}, {lookahead}};
  for (size_t item = 0; item < items; ++item)
    problem.items.push_back(static_cast<PageId>(item));

  IdArray<PageId, uint8_t> is_promised(items);
  size_t written = 0;
  const auto write = [&](std::span<const PageId> list) {
    if (written == length) return;
    const PageId item = *std::ranges::find_if(
        std::views::reverse(list),
        [&](PageId other) { return is_promised[other] == 0; });
    is_promised[item] = 1;
    requests[written++] = Reference(item, false);
  };
  for (size_t i = 0; i <= lookahead; ++i) write(problem.items);
  size_t served = 0;
  const auto on_served = [&](const ItemList& list) {
    is_promised[requests[served++].page()] = 0;
    write(list.items());
  };
  PAGESIM_RETURN_IF_ERROR(opponent.Run(problem, on_served).status());
  return requests;
}

}  // namespace pagesim
