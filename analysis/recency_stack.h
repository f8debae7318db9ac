#ifndef PAGESIM_ANALYSIS_RECENCY_STACK_H_
#define PAGESIM_ANALYSIS_RECENCY_STACK_H_

#include <algorithm>
#include <bit>
#include <cstdint>
#include <vector>

#include "base/id_array.h"

namespace pagesim {

// LRU's stack, at O(log pages) a reference.
//
// Each page holds a mark at the time of its last reference, so the pages since
// then are the marks above it. Time is renumbered when it runs out of slots.
class RecencyStack {
 public:
  static constexpr uint32_t kNew = UINT32_MAX;

  explicit RecencyStack(size_t pages)
      : slot_of_(pages, kNew),
        marks_(pages / 16 + 64),
        tree_(marks_.size() + 1) {}

  // The page's distance from the top, or kNew, before it moves there.
  uint32_t Touch(PageId page) {
    if (now_ == marks_.size() * 64) Renumber();
    uint32_t distance = kNew;
    if (const uint32_t slot = slot_of_[page]; slot == kNew) {
      ++pages_seen_;
    } else if (slot + 1 == now_) {
      return 0;
    } else {
      distance = Depth(page);
      Flip(slot, -1);
    }
    slot_of_[page] = now_;
    Flip(now_++, 1);
    return distance;
  }

  // The page must have been touched.
  uint32_t Depth(PageId page) const {
    return pages_seen_ - 1 - MarksBelow(slot_of_[page]);
  }

  [[gnu::always_inline]] void CacheAhead(PageId page) const {
    slot_of_.CacheAhead(page);
  }

 private:
  uint32_t MarksBelow(uint32_t slot) const {
    int marks =
        std::popcount(marks_[slot / 64] & ((uint64_t{1} << slot % 64) - 1));
    for (size_t node = slot / 64; node > 0; node &= node - 1)
      marks += tree_[node];
    return static_cast<uint32_t>(marks);
  }

  void Flip(uint32_t slot, int change) {
    marks_[slot / 64] ^= uint64_t{1} << slot % 64;
    for (size_t node = slot / 64 + 1; node < tree_.size();
         node += node & (0 - node))
      tree_[node] += change;
  }

  void Renumber() {
    for (uint32_t page = 0; page < slot_of_.size(); ++page) {
      if (uint32_t& slot = slot_of_[PageId{page}]; slot != kNew)
        slot = MarksBelow(slot);
    }
    std::ranges::fill(marks_, 0);
    std::ranges::fill(tree_, 0);
    for (now_ = 0; now_ < pages_seen_; ++now_) Flip(now_, 1);
  }

  IdArray<PageId, uint32_t> slot_of_;
  std::vector<uint64_t> marks_;
  std::vector<int> tree_;  // A Fenwick tree of the marks in each word.
  uint32_t now_ = 0;
  uint32_t pages_seen_ = 0;
};

}  // namespace pagesim

#endif  // PAGESIM_ANALYSIS_RECENCY_STACK_H_
