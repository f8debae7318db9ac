#ifndef PAGESIM_REPLACEMENT_CONTAINERS_RANDOM_FRAMES_H_
#define PAGESIM_REPLACEMENT_CONTAINERS_RANDOM_FRAMES_H_

#include <cstdint>

#include "base/containers/bit_tree.h"
#include "base/containers/id_array.h"
#include "base/random.h"
#include "replacement/containers/frame_pool.h"
#include "replacement/policy.h"

namespace pagesim {

// A set of frames from which to draw one that is outside the window, uniformly.
// A frame in the window that comes up is put aside until it leaves the window.
class RandomFrames {
 public:
  explicit RandomFrames(const PolicySetup& setup)
      : window_(setup.window),
        pool_(setup.frames.size()),
        is_aside_(setup.frames.size()),
        outside_window_(setup.frames.size()) {}

  void OnLeaveWindow(FrameId frame) {
    if (is_aside_[frame] != 0) outside_window_.Insert(Index(frame));
  }

  bool Contains(FrameId frame) const {
    return pool_.Contains(frame) || is_aside_[frame] != 0;
  }
  void Insert(FrameId frame) {
    ClearAside(frame);
    pool_.Insert(frame);
  }
  void Erase(FrameId frame) {
    ClearAside(frame);
    pool_.Erase(frame);
  }

  // `pick` chooses uniformly from a FramePool. The result is kNoFrame if every
  // member is in the window.
  FrameId DrawWith(auto pick) {
    while (!outside_window_.Empty())
      Readmit(static_cast<FrameId>(outside_window_.Largest()));
    while (!pool_.empty()) {
      const FrameId frame = pick(pool_);
      if (!window_.Covers(frame)) return frame;
      pool_.Erase(frame);
      is_aside_[frame] = 1;
      window_.Watch(frame);
    }
    return kNoFrame;
  }
  FrameId Draw(Random& random) {
    return DrawWith([&](const FramePool& pool) { return pool.Draw(random); });
  }

  // Whether any member is outside the window.
  bool HasChoice(Random& random) {
    return window_.enabled() ? Draw(random) != kNoFrame : !pool_.empty();
  }

  [[gnu::always_inline]] void CacheAhead(FrameId frame) const {
    pool_.CacheAhead(frame);
  }

 private:
  void ClearAside(FrameId frame) {
    if (!window_.enabled() || is_aside_[frame] == 0) return;
    is_aside_[frame] = 0;
    outside_window_.Erase(Index(frame));
  }

  // Frames come back only at a draw, and in a fixed order. So the draws depend
  // on what the window holds, and not on when it moved.
  void Readmit(FrameId frame) {
    outside_window_.Erase(Index(frame));
    if (window_.Covers(frame)) {
      window_.Watch(frame);
    } else {
      Insert(frame);
    }
  }

  WindowView window_;
  FramePool pool_;
  IdArray<FrameId, uint8_t> is_aside_;
  BitTree outside_window_;  // Since the last draw.
};

}  // namespace pagesim

#endif  // PAGESIM_REPLACEMENT_CONTAINERS_RANDOM_FRAMES_H_
