#ifndef PAGESIM_REPLACEMENT_RANDOM_FRAMES_H_
#define PAGESIM_REPLACEMENT_RANDOM_FRAMES_H_

#include <cstdint>

#include "base/bit_tree.h"
#include "base/id_array.h"
#include "base/random.h"
#include "replacement/frame_pool.h"
#include "replacement/policy.h"

namespace pagesim {

// A set of frames from which to draw one that is not shielded, uniformly. A
// shielded frame that comes up is put aside until it is unshielded.
class RandomFrames {
 public:
  explicit RandomFrames(const PolicySetup& setup)
      : shield_(setup.shield),
        pool_(setup.frames.size()),
        is_aside_(setup.frames.size()),
        unshielded_(setup.frames.size()) {}

  void OnUnshield(FrameId frame) {
    if (is_aside_[frame] != 0) unshielded_.Insert(Index(frame));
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
  // member is shielded.
  FrameId DrawWith(auto pick) {
    while (!unshielded_.Empty())
      Readmit(static_cast<FrameId>(unshielded_.Largest()));
    while (!pool_.empty()) {
      const FrameId frame = pick(pool_);
      if (!shield_.Covers(frame)) return frame;
      pool_.Erase(frame);
      is_aside_[frame] = 1;
      shield_.Watch(frame);
    }
    return kNoFrame;
  }
  FrameId Draw(Random& random) {
    return DrawWith([&](const FramePool& pool) { return pool.Draw(random); });
  }

  // Whether any member is not shielded.
  bool HasChoice(Random& random) {
    return shield_.enabled() ? Draw(random) != kNoFrame : !pool_.empty();
  }

  [[gnu::always_inline]] void CacheAhead(FrameId frame) const {
    pool_.CacheAhead(frame);
  }

 private:
  void ClearAside(FrameId frame) {
    if (!shield_.enabled() || is_aside_[frame] == 0) return;
    is_aside_[frame] = 0;
    unshielded_.Erase(Index(frame));
  }

  // Frames come back only at a draw, and in a fixed order. So the draws depend
  // on what the window holds, and not on when it moved.
  void Readmit(FrameId frame) {
    unshielded_.Erase(Index(frame));
    if (shield_.Covers(frame)) {
      shield_.Watch(frame);
    } else {
      Insert(frame);
    }
  }

  Shield shield_;
  FramePool pool_;
  IdArray<FrameId, uint8_t> is_aside_;
  BitTree unshielded_;  // Since the last draw.
};

}  // namespace pagesim

#endif  // PAGESIM_REPLACEMENT_RANDOM_FRAMES_H_
