#include "analysis/passes/gap_stack.h"

#include <algorithm>
#include <utility>

namespace pagesim {

GapStack::GapStack(size_t pages, std::span<const uint64_t> larger_sizes)
    : places_(pages, kTop + static_cast<uint32_t>(larger_sizes.size())),
      lists_(pages, larger_sizes.size()) {
  seated_.fill(kNoPage);
  uint64_t smaller = kTop;
  for (const uint64_t size : larger_sizes)
    room_.push_back(size - std::exchange(smaller, size));
}

void GapStack::Use(PageId page) {
  uint32_t gap = gaps_in_top_ > 0 ? 0 : kTop;
  while (gap < kTop && seated_[order_.SeatAt(gap)] != kNoPage) ++gap;
  const uint32_t depth = LevelOf(page);
  if (depth >= kTop) {
    Free(page);
    places_[page] = order_.SeatAt(std::min(gap, kTop - 1));
    const PageId old = std::exchange(seated_[places_[page]], page);
    if (old == kNoPage) {
      --gaps_in_top_;
    } else {
      PushDown(old);
    }
  } else if (gap < depth) {
    order_.Swap(gap, depth);
  }
  order_.MoveToFront(places_[page]);
}

void GapStack::Free(PageId page) {
  const uint32_t place = std::exchange(places_[page], sizes());
  if (place < kTop) {
    seated_[place] = kNoPage;
    ++gaps_in_top_;
  } else if (place < sizes()) {
    lists_.Remove(page);
    ++room_[place - kTop];
  }
}

void GapStack::PushDown(PageId page) {
  for (uint32_t list = 0; list < room_.size(); ++list) {
    lists_.PushBack(page, list);
    places_[page] = kTop + list;
    if (room_[list] > 0) {
      --room_[list];
      return;
    }
    page = lists_.Front(list);
    lists_.Remove(page);
  }
  places_[page] = sizes();
}

}  // namespace pagesim
