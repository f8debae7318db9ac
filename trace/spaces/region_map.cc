#include "trace/spaces/region_map.h"

#include <tuple>

namespace pagesim {

void RegionMap::AddAndJoin(Region region) {
  const auto traits = [](const Region& one) {
    return std::tuple(one.backing, one.is_writable, one.reads_zeros,
                      one.is_executable, one.is_stack, one.shuns_huge_pages,
                      one.is_locked);
  };
  // At either end of the space, this looks at the region's own range.
  for (const uint64_t beside : {std::max<uint64_t>(region.first, 1) - 1,
                                std::min(region.last, UINT64_MAX - 1) + 1}) {
    const auto found = by_last_.lower_bound(beside);
    if (!region.is_anonymous() || found == by_last_.end() ||
        found->second.first > beside || traits(found->second) != traits(region))
      continue;
    region.first = std::min(region.first, found->second.first);
    region.last = std::max(region.last, found->second.last);
    by_last_.erase(found);
  }
  Add(region);
}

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
