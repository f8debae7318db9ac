// LRU's stack for a trace that frees pages. A freed page leaves a *gap*: a free
// frame in each memory that held it. The next page to come from further down
// pushes the others only as far as that gap, and leaves a gap where it was:
//
//     a  b  _  c  d        use d        d  a  b  c  _
//
// So a memory of k frames still holds the pages of the first k places.
//
// A page's *level* is the number of sizes that lack it. The sizes are 1 to 16,
// and then any others that are wanted. A real program's next page is nearly
// always among the first 16 places, whose order fits in one word. Below them is
// a list for each size, in which a gap is just room to spare.

#ifndef PAGESIM_ANALYSIS_PASSES_GAP_STACK_H_
#define PAGESIM_ANALYSIS_PASSES_GAP_STACK_H_

#include <array>
#include <bit>
#include <cstdint>
#include <span>
#include <vector>

#include "base/containers/id_array.h"
#include "base/containers/index_lists.h"
#include "base/ids.h"

namespace pagesim {

class GapStack {
 public:
  static constexpr uint32_t kTop = 16;

  // The order of the top's places. Each has a *seat* that does not move, and
  // the word holds the seats' numbers, the first place's in its lowest four
  // bits.
  class Order {
   public:
    uint32_t DepthOf(uint32_t seat) const {
      return static_cast<uint32_t>(std::countr_zero(Find(seat))) / 4;
    }
    uint32_t SeatAt(uint32_t depth) const { return word_ >> 4 * depth & 15; }
    // It does without the depth, so that the next move need not wait for that.
    void MoveToFront(uint32_t seat) {
      const uint64_t moving = Find(seat) ^ (Find(seat) - 1);
      word_ ^= (word_ ^ (word_ << 4 | seat)) & moving;
    }
    void Swap(uint32_t depth, uint32_t other) {
      const uint64_t difference = SeatAt(depth) ^ SeatAt(other);
      word_ ^= difference << 4 * depth | difference << 4 * other;
    }

   private:
    static constexpr uint64_t kOnes = 0x1111'1111'1111'1111;

    // The lowest bit of the result is the highest of the seat's four.
    uint64_t Find(uint32_t seat) const {
      const uint64_t others = word_ ^ seat * kOnes;
      return (others - kOnes) & (~others & 8 * kOnes);
    }

    uint64_t word_ = 0xfedc'ba98'7654'3210;
  };

  // `larger_sizes` must ascend, and be above kTop.
  GapStack(size_t pages, std::span<const uint64_t> larger_sizes);

  // The level of a page that no size holds.
  uint32_t sizes() const { return kTop + static_cast<uint32_t>(room_.size()); }
  uint32_t LevelOf(PageId page) const {
    return places_[page] < kTop ? order_.DepthOf(places_[page]) : places_[page];
  }

  void Use(PageId page);
  void Free(PageId page);

  // A caller may itself move a seat to the front, while the top has no gap.
  bool has_gap_in_top() const { return gaps_in_top_ > 0; }
  // It is kTop or more for a page that has none.
  uint32_t SeatOf(PageId page) const { return places_[page]; }
  Order& order() { return order_; }

 private:
  void PushDown(PageId page);

  // A seat, or else a level.
  IdArray<PageId, uint32_t> places_;
  Order order_;
  std::array<PageId, kTop> seated_;  // kNoPage for a gap.
  uint32_t gaps_in_top_ = kTop;
  // By level, less kTop. A list has the page that came last at its back.
  IndexLists<PageId> lists_;
  std::vector<uint64_t> room_;
};

}  // namespace pagesim

#endif  // PAGESIM_ANALYSIS_PASSES_GAP_STACK_H_
