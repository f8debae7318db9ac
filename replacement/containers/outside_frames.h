#ifndef PAGESIM_REPLACEMENT_CONTAINERS_OUTSIDE_FRAMES_H_
#define PAGESIM_REPLACEMENT_CONTAINERS_OUTSIDE_FRAMES_H_

#include <cstddef>

#include "base/containers/bit_tree.h"
#include "replacement/policy.h"

namespace pagesim {

// Lists the frames whose pages are outside the window, in time that does not
// depend on how many are inside. Frame f is in row f mod `rows`.
class OutsideFrames {
 public:
  explicit OutsideFrames(const PolicySetup& setup, size_t rows = 1)
      : frames_(setup.frames),
        window_(setup.window),
        rows_(rows),
        columns_((frames_.size() + rows - 1) / rows),
        unwatched_(rows_ * columns_) {}

  // The policy calls this in OnLoad and in OnLeaveWindow.
  void Reconsider(FrameId frame) {
    unwatched_.Insert(Index(frame) % rows_ * columns_ + Index(frame) / rows_);
  }

  // In rising order.
  void ForEachInRow(size_t row, auto visit) {
    const size_t start = row * columns_;
    for (size_t at = start; at < start + columns_; ++at) {
      at = unwatched_.FirstFrom(at);
      if (at >= start + columns_) return;
      const auto frame = static_cast<FrameId>(row + (at - start) * rows_);
      if (frames_.PageIn(frame) == kNoPage) {
        unwatched_.Erase(at);
      } else if (window_.Covers(frame)) {
        unwatched_.Erase(at);
        window_.Watch(frame);
      } else {
        visit(frame);
      }
    }
  }

 private:
  const FrameTable& frames_;
  WindowView window_;
  size_t rows_;
  size_t columns_;
  BitTree unwatched_;  // Row by row.
};

}  // namespace pagesim

#endif  // PAGESIM_REPLACEMENT_CONTAINERS_OUTSIDE_FRAMES_H_
