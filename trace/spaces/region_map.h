#ifndef PAGESIM_TRACE_SPACES_REGION_MAP_H_
#define PAGESIM_TRACE_SPACES_REGION_MAP_H_

#include <cstdint>
#include <optional>
#include <vector>

#include "absl/container/btree_map.h"
#include "base/backing.h"

namespace pagesim {

// The mapped ranges of one address space. None overlap.
class RegionMap {
 public:
  struct Region {
    uint64_t first;
    uint64_t last;
    Backing backing;
    bool is_writable;
  };

  // Its range must be unmapped.
  void Add(const Region& region) { by_last_.emplace(region.last, region); }

  // Unmaps a range, and returns the parts of regions that lay in it.
  std::vector<Region> Cut(uint64_t first, uint64_t last);

  // The first region that overlaps a range. It is given as writable if any of
  // them is.
  std::optional<Region> Overlapping(uint64_t first, uint64_t last) const;

 private:
  absl::btree_map<uint64_t, Region> by_last_;
};

}  // namespace pagesim

#endif  // PAGESIM_TRACE_SPACES_REGION_MAP_H_
