// Flush-when-full, from Karlin, Manasse, Rudolph and Sleator, "Competitive
// Snoopy Caching" (1988). A fault that finds memory full empties it. This is
// plainly wasteful, yet it has the same competitive ratio as least recently
// used (LRU), which shows how much that measure overlooks.
//
// With lookahead it spares the pages in the window.

#ifndef PAGESIM_REPLACEMENT_POLICIES_FLUSH_WHEN_FULL_H_
#define PAGESIM_REPLACEMENT_POLICIES_FLUSH_WHEN_FULL_H_

#include "replacement/frame_queue.h"
#include "replacement/policy.h"

namespace pagesim {

class FlushWhenFull {
 public:
  static constexpr PolicyInfo kInfo = {
      .name = "flush-when-full",
      .summary = "Evicts every page outside the window when memory is full.",
      .reason = "memory was full, and is flushed",
      .sees = Sees::kLoads,
      .ratio = "k without lookahead (Karlin et al.)",
      .has_finite_state = true,
      .evicts_many = true,
  };

  explicit FlushWhenFull(const PolicySetup& setup) : by_arrival_(setup) {}

  void OnLoad(FrameId frame) { by_arrival_.PushBack(frame); }
  FrameId ChooseVictim() { return by_arrival_.FirstOutsideWindow(); }
  bool EvictsAnother() { return ChooseVictim() != kNoFrame; }
  void OnEvict(FrameId frame) { by_arrival_.Remove(frame); }
  void OnLeaveWindow(FrameId frame) { by_arrival_.OnLeaveWindow(frame); }
  void Show(StateWriter& state) const { state.Line("order", by_arrival_); }

 private:
  FrameQueue by_arrival_;
};

}  // namespace pagesim

#endif  // PAGESIM_REPLACEMENT_POLICIES_FLUSH_WHEN_FULL_H_
