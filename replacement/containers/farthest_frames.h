#ifndef PAGESIM_REPLACEMENT_CONTAINERS_FARTHEST_FRAMES_H_
#define PAGESIM_REPLACEMENT_CONTAINERS_FARTHEST_FRAMES_H_

#include <algorithm>
#include <bit>
#include <cstdint>
#include <utility>

#include "base/containers/id_array.h"
#include "base/containers/min_tree.h"
#include "replacement/family_setups.h"

namespace pagesim {

// The latest prediction for each resident page, and a set of frames from which
// to take the one whose page is predicted to be needed last. A tie goes against
// the lowest frame. A frame in the window is put aside until it leaves the
// window.
class FarthestFrames {
 public:
  explicit FarthestFrames(const PredictionSetup& setup)
      : frames_(setup.frames),
        window_(setup.window),
        now_(setup.now),
        predictor_(setup.next_use),
        predictions_(frames_.size()),
        tree_(frames_.size()),
        is_aside_(frames_.size()) {}

  // The policy passes these three hooks on. A page that is loaded ahead has no
  // prediction yet, and counts as needed at once.
  void OnLoad(FrameId frame) {
    predictions_[frame] = static_cast<double>(now_) + 1;
  }
  void OnReference(FrameId frame, Position now) {
    predictions_[frame] = predictor_.Predict(frames_.PageIn(frame), now);
    if (IsInTree(frame)) PutInTree(frame);
  }
  void OnLeaveWindow(FrameId frame) {
    if (is_aside_[frame] != 0) Insert(frame);
  }

  bool Contains(FrameId frame) const {
    return frame == newest_ || IsInTree(frame) || is_aside_[frame] != 0;
  }
  void Insert(FrameId frame) {
    if (frame == newest_ || IsInTree(frame)) return;
    if (window_.enabled()) is_aside_[frame] = 0;
    const FrameId older = std::exchange(newest_, frame);
    if (older == kNoFrame) return;
    PutInTree(older);
    ++in_tree_;
  }
  void Erase(FrameId frame) {
    if (window_.enabled()) is_aside_[frame] = 0;
    if (frame == newest_) newest_ = kNoFrame;
    if (!IsInTree(frame)) return;
    tree_.Set(Index(frame), MinTree::kLargest);
    --in_tree_;
    if (frame == first_in_tree_) first_in_tree_ = kNoFrame;
  }

  // kNoFrame if every member is in the window.
  FrameId Farthest() {
    while (true) {
      if (first_in_tree_ == kNoFrame && in_tree_ > 0)
        first_in_tree_ = static_cast<FrameId>(tree_.LeastFrom(0));
      const FrameId frame = FartherOf(newest_, first_in_tree_);
      if (frame == kNoFrame || !window_.Covers(frame)) return frame;
      Erase(frame);
      is_aside_[frame] = 1;
      window_.Watch(frame);
    }
  }

  void Show(StateWriter& state) const {
    constexpr double kLargestShown = 1e18;
    state.Column("predicted", [&](FrameId frame) {
      return static_cast<uint64_t>(
          std::min(predictions_[frame] + 0.5, kLargestShown));
    });
  }

  [[gnu::always_inline]] void CacheAhead(FrameId frame) const {
    predictions_.CacheAhead(frame);
    tree_.CacheAhead(Index(frame));
  }

 private:
  // Positive numbers are in the order of their bits.
  uint64_t KeyOf(FrameId frame) const {
    return ~std::bit_cast<uint64_t>(predictions_[frame]);
  }
  bool IsInTree(FrameId frame) const {
    return tree_[Index(frame)] != MinTree::kLargest;
  }
  FrameId FartherOf(FrameId a, FrameId b) const {
    if (a == kNoFrame || b == kNoFrame) return a == kNoFrame ? b : a;
    return std::pair(KeyOf(a), a) < std::pair(KeyOf(b), b) ? a : b;
  }
  void PutInTree(FrameId frame) {
    tree_.Set(Index(frame), KeyOf(frame));
    if (first_in_tree_ == kNoFrame) return;
    first_in_tree_ =
        frame == first_in_tree_ ? kNoFrame : FartherOf(frame, first_in_tree_);
  }

  const FrameTable& frames_;
  WindowView window_;
  const Position& now_;
  NextUsePredictor& predictor_;
  IdArray<FrameId, double> predictions_;
  MinTree tree_;
  size_t in_tree_ = 0;
  FrameId first_in_tree_ = kNoFrame;  // Its farthest frame, if that is known.
  // The latest member is often the next victim, so it waits outside the tree.
  FrameId newest_ = kNoFrame;
  IdArray<FrameId, uint8_t>
      is_aside_;  // A member that waits to leave the window.
};

}  // namespace pagesim

#endif  // PAGESIM_REPLACEMENT_CONTAINERS_FARTHEST_FRAMES_H_
