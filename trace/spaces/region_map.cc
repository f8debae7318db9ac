#include "trace/spaces/region_map.h"

namespace pagesim {

std::vector<Region> RegionMap::Within(uint64_t first, uint64_t last) const {
  std::vector<Region> parts;
  for (auto at = by_last_.lower_bound(first);
       at != by_last_.end() && at->second.first <= last; ++at)
    parts.push_back(at->second.Within(first, last));
  return parts;
}

std::vector<Region> RegionMap::Cut(uint64_t first, uint64_t last) {
  std::vector<Region> parts = Within(first, last);
  for (const Region& part : parts) {
    const Region whole =
        by_last_.extract(by_last_.lower_bound(part.last)).mapped();
    if (whole.first < first) Add(whole.Within(0, first - 1));
    if (whole.last > last) Add(whole.Within(last + 1, UINT64_MAX));
  }
  return parts;
}

std::optional<Region> RegionMap::Overlapping(uint64_t first,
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
