#ifndef PAGESIM_THEORY_LIST_UPDATE_LIST_PLAN_H_
#define PAGESIM_THEORY_LIST_UPDATE_LIST_PLAN_H_

#include <cstdint>
#include <span>
#include <vector>

#include "absl/status/statusor.h"
#include "base/ids.h"
#include "theory/list_update/item_list.h"

namespace pagesim {

// The cheapest way to serve some requests to the first few items of a list,
// from any order of those. It is a dynamic programme over all the orders.
class ListPlan {
 public:
  static constexpr size_t kMostItems = 8;
  // The requests times the orders.
  static constexpr uint64_t kMostEntries = 250'000'000;

  // `items` must lead the list, and hold all that are requested.
  static absl::StatusOr<ListPlan> For(std::span<const Reference> requests,
                                      std::span<const PageId> items);

  // Makes the paid exchanges that cannot be put off past request `time`, the
  // foremost first. Returns the foremost place to which its item is then best
  // moved.
  size_t Prepare(size_t time, ItemList& list) const;

 private:
  struct Orders;

  static const Orders& OrdersOf(size_t items);

  ListPlan(std::span<const Reference> requests, std::span<const PageId> items)
      : requests_(requests),
        items_(items.begin(), items.end()),
        orders_(&OrdersOf(items.size())) {}

  size_t LabelOf(PageId item) const;
  // For the requests from `time` on, above the least from any order.
  int Excess(size_t time, size_t order) const;

  std::span<const Reference> requests_;
  std::vector<PageId> items_;  // By label.
  const Orders* orders_;
  std::vector<uint8_t> excesses_;
  std::vector<uint8_t> least_steps_;  // What each request adds to that least.
};

}  // namespace pagesim

#endif  // PAGESIM_THEORY_LIST_UPDATE_LIST_PLAN_H_
