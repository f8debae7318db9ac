#include "trace/spaces/moved_pages.h"

#include <gtest/gtest.h>

#include <map>

#include "base/random.h"

namespace pagesim {
namespace {

using Entries = std::vector<MovedPages::Entry>;

Entries TakeFrom(std::map<uint64_t, PageId>& map, uint64_t first,
                 uint64_t last) {
  Entries taken(map.lower_bound(first), map.upper_bound(last));
  map.erase(map.lower_bound(first), map.upper_bound(last));
  return taken;
}

TEST(MovedPages, EqualsAMapWhosePagesMoveOneByOne) {
  constexpr uint64_t kPlaces = 200;
  for (const uint64_t base : {uint64_t{0}, UINT64_MAX - kPlaces + 1}) {
    Random random(base);
    MovedPages moved;
    std::map<uint64_t, PageId> naive;
    for (uint32_t step = 0; step < 1500; ++step) {
      const uint64_t span = random.Below(30);
      const uint64_t first = base + random.Below(kPlaces - span);
      const uint64_t to = base + random.Below(kPlaces - span);
      if (step % 8 != 0) {
        if (naive.emplace(first, PageId{step}).second)
          moved.Insert({first, PageId{step}});
        continue;
      }
      ASSERT_EQ(moved.Take(to, to + span), TakeFrom(naive, to, to + span));
      const Entries going = TakeFrom(naive, first, first + span);
      ASSERT_EQ(moved.Move(first, first + span, to), going.size());
      for (const auto& [place, page] : going) naive[place - first + to] = page;
      for (const auto& [place, page] : naive) {
        ASSERT_EQ(moved.At(place), page);
        ASSERT_EQ(moved.PlaceOf(page), place);
      }
      ASSERT_EQ(moved.At(first) != kNoPage, naive.contains(first));
    }
  }
}

}  // namespace
}  // namespace pagesim
