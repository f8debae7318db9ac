#ifndef PAGESIM_MMU_TLB_FIT_H_
#define PAGESIM_MMU_TLB_FIT_H_

#include <algorithm>
#include <cstdint>
#include <vector>

#include "mmu/mmu.h"

namespace pagesim {

// Tells whether a group of pages fits in the first TLB all at once. If so, then
// under LRU a stretch of references to them can miss only at each page's first
// use, and leaves their entries in the order of their last uses.
class TlbFit {
 public:
  // With stale bits, the time of each write matters too.
  static bool CanTell(const MmuConfig& config) {
    return config.tlb.policy == TlbPolicy::kLru &&
           !config.has_stale_accessed_bits;
  }

  explicit TlbFit(const TlbConfig& tlb)
      : ways_(tlb.ways),
        entries_(tlb.entries),
        marks_(tlb.entries / tlb.ways + 1) {}

  // `set_of(i)` gives the set of each of so many different pages.
  template <typename SetOf>
  bool Fits(size_t pages, SetOf set_of) {
    if (pages <= ways_) return true;
    if (pages > entries_) return false;
    // A set's pages are counted from here, so that nothing has to be cleared.
    const uint64_t zero = next_zero_;
    next_zero_ += pages;
    uint64_t most = 0;
    for (size_t i = 0; i < pages; ++i) {
      uint64_t& mark = marks_[set_of(i)];
      mark = std::max(mark, zero) + 1;
      most = std::max(most, mark);
    }
    return most - zero <= ways_;
  }

 private:
  size_t ways_;
  size_t entries_;
  std::vector<uint64_t> marks_;  // By set.
  uint64_t next_zero_ = 0;
};

}  // namespace pagesim

#endif  // PAGESIM_MMU_TLB_FIT_H_
