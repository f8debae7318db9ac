#ifndef PAGESIM_MMU_WALK_CACHE_H_
#define PAGESIM_MMU_WALK_CACHE_H_

#include <cstddef>
#include <vector>

#include "base/containers/index_lists.h"
#include "mmu/page_table.h"

namespace pagesim {

// A page-walk cache. For each level above the leaves it holds the entries last
// used, in LRU order. A walk starts below the deepest of its entries that is
// here. Tables are never freed, so eviction invalidates nothing.
class WalkCache {
 public:
  WalkCache(size_t entries_a_level, const PageTable& table)
      : capacity_(entries_a_level),
        order_(table.stored_entries(), table.levels()),
        sizes_(table.levels()) {}

  // Returns whether the entry was cached. It is now.
  bool Touch(unsigned depth, EntryId entry) {
    if (order_.Contains(entry)) {
      order_.MoveToBack(entry, depth);
      return true;
    }
    order_.PushBack(entry, depth);
    if (++sizes_[depth] > capacity_) DropOldest(depth);
    return false;
  }

  void Flush() {
    for (unsigned depth = 0; depth < sizes_.size(); ++depth) {
      while (sizes_[depth] > 0) DropOldest(depth);
    }
  }

 private:
  void DropOldest(unsigned depth) {
    order_.Remove(order_.Front(depth));
    --sizes_[depth];
  }

  size_t capacity_;
  IndexLists<EntryId> order_;
  std::vector<size_t> sizes_;
};

}  // namespace pagesim

#endif  // PAGESIM_MMU_WALK_CACHE_H_
