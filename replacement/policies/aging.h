// Aging, as in Tanenbaum and Bos, "Modern Operating Systems" (2015). It comes
// close to least recently used (LRU) with only accessed bits and a timer.
//
// Each page has a counter. At each tick of the timer, the counter is shifted
// right, and the page's accessed bit moves in at the top. So a counter lists
// the ticks at which the page was in use, the latest first: 1000 was used more
// recently than 0111. The victim has the smallest counter, and a tie goes
// against the oldest load.
//
// A page that starts at 0 is the next victim until a tick has seen it, so by
// default a load sets the top bit.

#ifndef PAGESIM_REPLACEMENT_POLICIES_AGING_H_
#define PAGESIM_REPLACEMENT_POLICIES_AGING_H_

#include <bit>
#include <cstdint>

#include "replacement/containers/frame_heap.h"
#include "replacement/parameters.h"

namespace pagesim {

class Aging {
 public:
  static constexpr Parameter kParameters[] = {
      kTickParameter,
      {"bits", 8, 1, 64, "the width of a counter"},
      {"load-bit", 1, 0, 1, "the top bit of a new page's counter"},
  };
  static constexpr PolicyInfo kInfo = {.name = "aging",
                                       .sees = Sees::kBits,
                                       .hooks = kOnTick,
                                       .has_finite_state = true,
                                       .parameters = kParameters};
  static constexpr PolicyDescription kDescription = {
      .summary = "Shifts accessed bits into counters, and evicts the smallest.",
      .reason = "smallest counter",
      .rule =
          "Each reference sets its page's accessed bit. Each page has a "
          "counter of {bits} bits, which a load sets to {load-bit?all zeros|1 "
          "followed by zeros}. After every {tick} references each counter is "
          "shifted right, the accessed bit becomes its top bit, and that bit "
          "is cleared. The victim has the smallest counter. In a tie, it is "
          "the one that was loaded longest ago."};

  explicit Aging(const PolicySetup& setup)
      : bits_(setup.bits),
        top_bit_(uint64_t{1} << (setup.arguments.Whole("bits") - 1)),
        first_counter_(setup.arguments.IsOn("load-bit") ? top_bit_ : 0),
        by_counter_(setup) {}

  void OnLoad(FrameId frame) {
    by_counter_.Insert(frame, {first_counter_, ++loads_});
  }

  void OnTick() {
    bits_.TakeAllAccessed([&](FrameId frame, bool was_accessed) {
      counter(frame) = counter(frame) >> 1 | (was_accessed ? top_bit_ : 0);
    });
    is_ordered_ = false;
  }

  FrameId ChooseVictim() {
    if (!std::exchange(is_ordered_, true)) by_counter_.Reorder();
    return by_counter_.LeastOutsideWindow();
  }

  void OnEvict(FrameId frame) { by_counter_.Remove(frame); }
  void OnLeaveWindow(FrameId frame) { by_counter_.OnLeaveWindow(frame); }

  uint64_t& counter(FrameId frame) { return by_counter_[frame].rank; }

  void Show(StateWriter& state) const {
    state.LineBy("order", [&](FrameId frame) { return by_counter_[frame]; });
    state.LineBy("by load",
                 [&](FrameId frame) { return by_counter_[frame].tie_break; });
    state.Column(
        "counter", [&](FrameId frame) { return by_counter_[frame].rank; },
        /*binary_digits=*/std::countr_zero(top_bit_) + 1);
  }

 private:
  FrameBits bits_;
  uint64_t top_bit_;
  uint64_t first_counter_;
  FrameHeap by_counter_;
  bool is_ordered_ = true;
  uint64_t loads_ = 0;
};

}  // namespace pagesim

#endif  // PAGESIM_REPLACEMENT_POLICIES_AGING_H_
