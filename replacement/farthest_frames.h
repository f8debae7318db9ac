#ifndef PAGESIM_REPLACEMENT_FARTHEST_FRAMES_H_
#define PAGESIM_REPLACEMENT_FARTHEST_FRAMES_H_

#include <algorithm>
#include <bit>
#include <cstdint>

#include "base/id_array.h"
#include "base/min_tree.h"
#include "replacement/policy.h"

namespace pagesim {

// The latest prediction for each resident page, and a set of frames from which
// to take the one whose page is predicted to be needed last. A tie goes against
// the lowest frame. A shielded frame is put aside until it is unshielded.
class FarthestFrames {
 public:
  explicit FarthestFrames(const PolicySetup& setup)
      : frames_(setup.frames),
        shield_(setup.shield),
        now_(setup.now),
        predictor_(*setup.next_use),
        predictions_(frames_.size()),
        tree_(frames_.size()),
        is_aside_(frames_.size()) {}

  // The policy passes these three hooks on. A page that is loaded ahead has no
  // prediction yet, and counts as needed at once.
  void OnLoad(FrameId frame) {
    predictions_[frame] = static_cast<double>(now_) + 1;
  }
  void OnRequest(FrameId frame, Position now) {
    predictions_[frame] = predictor_.Predict(frames_.PageIn(frame), now);
    if (IsInTree(frame)) tree_.Set(Index(frame), KeyOf(frame));
  }
  void OnUnshield(FrameId frame) {
    if (is_aside_[frame] != 0) Insert(frame);
  }

  bool Contains(FrameId frame) const {
    return IsInTree(frame) || is_aside_[frame] != 0;
  }
  void Insert(FrameId frame) {
    if (IsInTree(frame)) return;
    is_aside_[frame] = 0;
    tree_.Set(Index(frame), KeyOf(frame));
    ++in_tree_;
  }
  void Erase(FrameId frame) {
    if (shield_.enabled()) is_aside_[frame] = 0;
    if (!IsInTree(frame)) return;
    tree_.Set(Index(frame), MinTree::kLargest);
    --in_tree_;
  }

  // kNoFrame if every member is shielded.
  FrameId Farthest() {
    while (in_tree_ > 0) {
      const auto frame = static_cast<FrameId>(tree_.LeastFrom(0));
      if (!shield_.Covers(frame)) return frame;
      Erase(frame);
      is_aside_[frame] = 1;
      shield_.Watch(frame);
    }
    return kNoFrame;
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
  }

 private:
  // Positive numbers are in the order of their bits.
  uint64_t KeyOf(FrameId frame) const {
    return ~std::bit_cast<uint64_t>(predictions_[frame]);
  }
  bool IsInTree(FrameId frame) const {
    return tree_[Index(frame)] != MinTree::kLargest;
  }

  const FrameTable& frames_;
  Shield shield_;
  const Position& now_;
  NextUsePredictor& predictor_;
  IdArray<FrameId, double> predictions_;
  MinTree tree_;
  size_t in_tree_ = 0;
  IdArray<FrameId, uint8_t> is_aside_;  // A member that waits to be unshielded.
};

}  // namespace pagesim

#endif  // PAGESIM_REPLACEMENT_FARTHEST_FRAMES_H_
