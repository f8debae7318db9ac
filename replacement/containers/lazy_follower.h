// Follows an imagined memory, but loads a page only when it is referenced. The
// victim is the page that was loaded first among those that the imagined memory
// lacks. Lookahead or watermarks may leave no such page, and it is then the one
// that was loaded first of all.

#ifndef PAGESIM_REPLACEMENT_CONTAINERS_LAZY_FOLLOWER_H_
#define PAGESIM_REPLACEMENT_CONTAINERS_LAZY_FOLLOWER_H_

#include <cstdint>

#include "replacement/containers/frame_heap.h"
#include "replacement/policy.h"

namespace pagesim {

class LazyFollower {
 public:
  explicit LazyFollower(const PolicySetup& setup)
      : frames_(setup.frames), order_(setup) {}

  // `is_held` says whether the imagined memory has the page.
  void OnLoad(FrameId frame, bool is_held) {
    order_.Insert(frame, {is_held ? 1U : 0U, ++loads_});
  }
  void OnChange(PageId page, bool is_held) {
    const FrameId frame = frames_.FrameOf(page);
    if (frame == kNoFrame) return;
    order_.Remove(frame);
    order_.Insert(frame, {is_held ? 1U : 0U, order_[frame].tie_break});
  }
  void OnEvict(FrameId frame) { order_.Remove(frame); }
  void OnLeaveWindow(FrameId frame) { order_.OnLeaveWindow(frame); }

  FrameId Victim() { return order_.LeastOutsideWindow(); }
  bool IsHeld(FrameId frame) const { return order_[frame].rank != 0; }

  void Show(StateWriter& state) const {
    // The imagined memory changes before each victim is chosen, so which page
    // goes next is not yet known.
    state.LineBy("by load",
                 [&](FrameId frame) { return order_[frame].tie_break; });
  }

 private:
  const FrameTable& frames_;
  FrameHeap order_;
  uint64_t loads_ = 0;
};

}  // namespace pagesim

#endif  // PAGESIM_REPLACEMENT_CONTAINERS_LAZY_FOLLOWER_H_
