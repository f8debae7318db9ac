// Flush-when-full (Karlin et al.): a fault that finds memory full empties it.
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
  FrameId ChooseVictim() { return by_arrival_.FirstUnshielded(); }
  bool EvictsAnother() { return ChooseVictim() != kNoFrame; }
  void OnEvict(FrameId frame) { by_arrival_.Remove(frame); }
  void OnUnshield(FrameId frame) { by_arrival_.OnUnshield(frame); }
  void Show(StateWriter& state) const { state.Line("order", by_arrival_); }

 private:
  FrameQueue by_arrival_;
};

}  // namespace pagesim

#endif  // PAGESIM_REPLACEMENT_POLICIES_FLUSH_WHEN_FULL_H_
