// The list update problem. Reaching the ith item costs i. That item may then
// move forward for free. Any other exchange of two neighbours costs 1.

#ifndef PAGESIM_THEORY_LIST_UPDATE_ITEM_LIST_H_
#define PAGESIM_THEORY_LIST_UPDATE_ITEM_LIST_H_

#include <algorithm>
#include <cstdint>
#include <functional>
#include <span>
#include <utility>
#include <vector>

#include "base/ids.h"
#include "prefetch/lookahead.h"

namespace pagesim {

struct ListProblem {
  std::span<const Reference> references;
  // The list at the start: each PageId below its length, once.
  std::vector<PageId> items;
  Lookahead lookahead = {};  // Strong or weak.
};

struct ListCosts {
  uint64_t accesses = 0;
  uint64_t paid_exchanges = 0;
  uint64_t free_exchanges = 0;

  uint64_t total() const { return accesses + paid_exchanges; }

  friend bool operator==(const ListCosts&, const ListCosts&) = default;
};

// A list that counts what is done to it. Places count from 0.
class ItemList {
 public:
  using OnServed = std::function<void(const ItemList&)>;

  explicit ItemList(std::vector<PageId> items, OnServed on_served = nullptr)
      : items_(std::move(items)), on_served_(std::move(on_served)) {}

  std::span<const PageId> items() const { return items_; }
  const ListCosts& costs() const { return costs_; }

  size_t PlaceOf(PageId item) const {
    return static_cast<size_t>(std::ranges::find(items_, item) -
                               items_.begin());
  }

  // Serves a request, and moves its item for free to `place`, if that is
  // forward.
  void Serve(PageId item, size_t place = SIZE_MAX) {
    const size_t from = PlaceOf(item);
    costs_.accesses += from + 1;
    costs_.free_exchanges += MoveForward(from, std::min(from, place));
    if (on_served_) on_served_(*this);
  }

  // Puts `items` at the front, in that order, by the fewest paid exchanges.
  void PayToLead(std::span<const PageId> items) {
    for (size_t place = 0; place < items.size(); ++place)
      costs_.paid_exchanges += MoveForward(PlaceOf(items[place]), place);
  }

  // Exchanges the item at `place` with the next.
  void PayToSwap(size_t place) {
    costs_.paid_exchanges += MoveForward(place + 1, place);
  }

 private:
  size_t MoveForward(size_t from, size_t to) {
    const std::span<PageId> passed =
        std::span(items_).subspan(to, from - to + 1);
    std::ranges::rotate(passed, passed.end() - 1);
    return from - to;
  }

  std::vector<PageId> items_;
  OnServed on_served_;
  ListCosts costs_;
};

}  // namespace pagesim

#endif  // PAGESIM_THEORY_LIST_UPDATE_ITEM_LIST_H_
