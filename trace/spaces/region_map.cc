#include "trace/spaces/region_map.h"

#include <algorithm>

namespace pagesim {

std::vector<RegionMap::Region> RegionMap::Cut(uint64_t first, uint64_t last) {
  std::vector<Region> parts;
  while (true) {
    const auto found = by_last_.lower_bound(first);
    if (found == by_last_.end() || found->second.first > last) return parts;
    const auto [from, to, backing, is_writable] = found->second;
    by_last_.erase(found);
    if (from < first) Add({from, first - 1, backing, is_writable});
    if (to > last) Add({last + 1, to, backing, is_writable});
    parts.push_back(
        {std::max(from, first), std::min(to, last), backing, is_writable});
  }
}

std::optional<RegionMap::Region> RegionMap::Overlapping(uint64_t first,
                                                        uint64_t last) const {
  std::optional<Region> found;
  for (auto at = by_last_.lower_bound(first);
       at != by_last_.end() && at->second.first <= last; ++at) {
    if (!found) found = at->second;
    found->is_writable |= at->second.is_writable;
  }
  return found;
}

}  // namespace pagesim
