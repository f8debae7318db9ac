#include "theory/list_update/list_plan.h"

#include <algorithm>
#include <array>
#include <mutex>
#include <numeric>
#include <optional>

#include "base/check.h"
#include "base/status.h"
#include "base/text.h"

namespace pagesim {

// The orders of the labels below `items`, numbered as in a dictionary.
struct ListPlan::Orders {
  using Labels = std::array<uint8_t, kMostItems>;

  size_t NumberOf(const Labels& labels) const {
    return static_cast<size_t>(std::ranges::lower_bound(all, labels) -
                               all.begin());
  }

  std::vector<Labels> all;
  // By place and order: the order with that place and the next exchanged.
  std::vector<std::vector<uint16_t>> swapped;
  // By label and order.
  std::vector<std::vector<uint8_t>> place_of;
};

const ListPlan::Orders& ListPlan::OrdersOf(size_t items) {
  static std::array<Orders, kMostItems + 1> made;
  static std::array<std::once_flag, kMostItems + 1> once;
  std::call_once(once[items], [items, &orders = made[items]] {
    Orders::Labels labels = {};
    const std::span<uint8_t> used = std::span(labels).first(items);
    std::iota(used.begin(), used.end(), 0);
    do orders.all.push_back(labels);
    while (std::ranges::next_permutation(used).found);
    orders.swapped.resize(items - 1);
    orders.place_of.resize(items);
    for (const Orders::Labels& order : orders.all) {
      for (size_t place = 0; place < items; ++place) {
        orders.place_of[order[place]].push_back(static_cast<uint8_t>(place));
        if (place == 0) continue;
        labels = order;
        std::swap(labels[place - 1], labels[place]);
        orders.swapped[place - 1].push_back(
            static_cast<uint16_t>(orders.NumberOf(labels)));
      }
    }
  });
  return made[items];
}

absl::StatusOr<ListPlan> ListPlan::For(std::span<const Reference> requests,
                                       std::span<const PageId> items) {
  if (items.size() > kMostItems)
    return absl::ResourceExhaustedError(
        absl::StrCat("the exact search takes ", kMostItems,
                     " items at most, not ", items.size()));
  ListPlan plan(requests, items);
  const Orders& orders = *plan.orders_;
  const size_t count = orders.all.size();
  if (requests.size() > kMostEntries / count)
    return absl::ResourceExhaustedError(absl::StrCat(
        "the exact search takes ", Counted(kMostEntries / count, "request"),
        " at most to ", Counted(items.size(), "item")));
  plan.excesses_.resize((requests.size() + 1) * count);
  plan.least_steps_.resize(requests.size());
  // A free exchange after an access costs the same as a paid one before it. So
  // only paid ones need be tried.
  for (size_t time = requests.size(); time-- > 0;) {
    const std::span<uint8_t> row =
        std::span(plan.excesses_).subspan(time * count, count);
    const std::vector<uint8_t>& places =
        orders.place_of[plan.LabelOf(requests[time].page())];
    for (size_t order = 0; order < count; ++order)
      row[order] = static_cast<uint8_t>(places[order] + 1 +
                                        plan.Excess(time + 1, order));
    // Bubble sort's comparisons hold a shortest way between any two orders.
    for (size_t end = items.size() - 1; end > 0; --end) {
      for (size_t place = 0; place < end; ++place) {
        const uint16_t* swapped = orders.swapped[place].data();
        for (size_t order = 0; order < count; ++order)
          row[order] = std::min(row[order],
                                static_cast<uint8_t>(row[swapped[order]] + 1));
      }
    }
    const uint8_t least = plan.least_steps_[time] = std::ranges::min(row);
    for (uint8_t& excess : row) excess -= least;
  }
  return plan;
}

size_t ListPlan::Prepare(size_t time, ItemList& list) const {
  Orders::Labels labels = {};
  for (size_t place = 0; place < items_.size(); ++place)
    labels[place] = static_cast<uint8_t>(LabelOf(list.items()[place]));
  for (size_t order = orders_->NumberOf(labels);;) {
    const size_t from = list.PlaceOf(requests_[time].page());
    const int left =
        least_steps_[time] + Excess(time, order) - static_cast<int>(from + 1);
    std::optional<size_t> best;
    for (size_t to = from, moved = order;;
         moved = orders_->swapped[--to][moved]) {
      if (Excess(time + 1, moved) == left) best = to;
      if (to == 0) break;
    }
    if (best) return *best;
    size_t place = 0;
    while (Excess(time, orders_->swapped[place][order]) >= Excess(time, order))
      ++place;
    order = orders_->swapped[place][order];
    list.PayToSwap(place);
  }
}

size_t ListPlan::LabelOf(PageId item) const {
  return static_cast<size_t>(std::ranges::find(items_, item) - items_.begin());
}

int ListPlan::Excess(size_t time, size_t order) const {
  return excesses_[time * orders_->all.size() + order];
}

}  // namespace pagesim
