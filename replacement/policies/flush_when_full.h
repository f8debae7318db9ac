// Flush-when-full, from Karlin, Manasse, Rudolph and Sleator, "Competitive
// Snoopy Caching" (1988). A fault that finds memory full empties it. This is
// plainly wasteful, yet it has the same competitive ratio as least recently
// used (LRU), which shows how much that measure overlooks.
//
// With lookahead it spares the pages in the window.

#ifndef PAGESIM_REPLACEMENT_POLICIES_FLUSH_WHEN_FULL_H_
#define PAGESIM_REPLACEMENT_POLICIES_FLUSH_WHEN_FULL_H_

#include "replacement/containers/frame_queue.h"
#include "replacement/policy.h"

namespace pagesim {

class FlushWhenFull {
 public:
  static constexpr PolicyInfo kInfo = {.name = "flush-when-full",
                                       .sees = Sees::kLoads,
                                       .hooks = kChooseVictims,
                                       .has_finite_state = true};
  static constexpr PolicyDescription kDescription = {
      .summary = "Evicts every page outside the window when memory is full.",
      .reason = "memory was full, and is flushed",
      .ratio = "k without lookahead (Karlin et al.)"};

  explicit FlushWhenFull(const PolicySetup& setup) : by_arrival_(setup) {
    victims_.reserve(setup.frames.size());
  }

  void OnLoad(FrameId frame) { by_arrival_.PushBack(frame); }

  // Reclaim at a watermark takes only as many pages as it needs.
  std::span<const FrameId> ChooseVictims(Cause cause) {
    victims_.clear();
    for (FrameId frame = by_arrival_.FirstOutsideWindow(); frame != kNoFrame;
         frame = by_arrival_.FirstOutsideWindow()) {
      by_arrival_.Remove(victims_.emplace_back(frame));
      if (cause == Cause::kWatermark) break;
    }
    return victims_;
  }

  void OnEvict(FrameId frame) { by_arrival_.Remove(frame); }
  void OnLeaveWindow(FrameId frame) { by_arrival_.OnLeaveWindow(frame); }
  void Show(StateWriter& state) const { state.Line("order", by_arrival_); }

 private:
  FrameQueue by_arrival_;
  LargeVector<FrameId> victims_;
};

}  // namespace pagesim

#endif  // PAGESIM_REPLACEMENT_POLICIES_FLUSH_WHEN_FULL_H_
