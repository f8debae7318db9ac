// First in, first out: evict the page that has been resident longest.
//
// With lookahead this is FIFO(l) of Albers, section 4. A page that is passed
// over keeps its place in the line, and goes first once it leaves the window.

#ifndef PAGESIM_REPLACEMENT_POLICIES_FIFO_H_
#define PAGESIM_REPLACEMENT_POLICIES_FIFO_H_

#include "replacement/frame_queue.h"
#include "replacement/policy.h"

namespace pagesim {

class Fifo {
 public:
  static constexpr PolicyInfo kInfo = {
      .name = "fifo",
      .summary = "Evicts the longest-resident page outside the window.",
      .reason = "loaded longest ago",
      .rule =
          "The victim is the page that was loaded longest ago. A hit changes "
          "nothing.",
      .sees = Sees::kLoads,
      .ratio = "k without lookahead (Sleator and Tarjan)",
      .has_finite_state = true,
  };

  explicit Fifo(const PolicySetup& setup) : by_arrival_(setup) {}

  void OnLoad(FrameId frame) { by_arrival_.PushBack(frame); }
  FrameId ChooseVictim() { return by_arrival_.FirstUnshielded(); }
  void OnEvict(FrameId frame) { by_arrival_.Remove(frame); }
  void OnUnshield(FrameId frame) { by_arrival_.OnUnshield(frame); }

  void Show(StateWriter& state) const { state.Line("order", by_arrival_); }

 private:
  FrameQueue by_arrival_;
};

}  // namespace pagesim

#endif  // PAGESIM_REPLACEMENT_POLICIES_FIFO_H_
