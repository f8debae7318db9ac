// Least recently used: evict the page whose last request is the oldest.
//
// With lookahead this is LRU(l) of Albers, "On the Influence of Lookahead in
// Competitive Paging Algorithms", section 2: the same choice, among the pages
// that are not in the window.

#ifndef PAGESIM_REPLACEMENT_POLICIES_LRU_H_
#define PAGESIM_REPLACEMENT_POLICIES_LRU_H_

#include "replacement/frame_queue.h"
#include "replacement/policy.h"

namespace pagesim {

class Lru {
 public:
  static constexpr PolicyInfo kInfo = {
      .name = "lru",
      .summary = "Evicts the least recently used page outside the window.",
      .reason = "least recently used, at {used}",
      .rule = "The victim is the page that was used longest ago.",
      .sees = Sees::kEveryAccess,
      .ratio = "k-l, the best possible (Albers, Theorems 1 and 3)",
      .has_finite_state = true,
  };

  explicit Lru(const PolicySetup& setup)
      : by_last_use_(setup, FrameQueue::Hits::kAlwaysMove) {}

  void OnLoad(FrameId frame) { by_last_use_.PushBack(frame); }
  void OnHit(FrameId frame) { by_last_use_.MoveToBack(frame); }
  FrameId ChooseVictim() { return by_last_use_.FirstUnshielded(); }
  void OnEvict(FrameId frame) { by_last_use_.Remove(frame); }
  void OnUnshield(FrameId frame) { by_last_use_.OnUnshield(frame); }

  void Show(StateWriter& state) const { state.Line("order", by_last_use_); }

 private:
  FrameQueue by_last_use_;
};

}  // namespace pagesim

#endif  // PAGESIM_REPLACEMENT_POLICIES_LRU_H_
