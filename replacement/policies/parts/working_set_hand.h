// A hand that goes round the frames and stops only where there is something to
// do: at a page that may have been accessed, or whose stamp is old. It passes
// over empty frames and those in the window, which it calls closed.
//
// A lap thus costs what it finds, and not the number of frames. The frames that
// a plain hand would have looked at on the way still count as scanned.

#ifndef PAGESIM_REPLACEMENT_POLICIES_PARTS_WORKING_SET_HAND_H_
#define PAGESIM_REPLACEMENT_POLICIES_PARTS_WORKING_SET_HAND_H_

#include <algorithm>
#include <cstddef>
#include <cstdint>

#include "base/containers/bit_tree.h"
#include "base/containers/min_tree.h"
#include "replacement/policy.h"

namespace pagesim {

class WorkingSetHand {
 public:
  explicit WorkingSetHand(const PolicySetup& setup)
      : size_(setup.frames.size()),
        window_(setup.window),
        bits_(setup.bits),
        stamps_(size_),
        used_(size_),
        closed_(size_),
        unchecked_(size_),
        closed_count_(size_) {
    for (size_t frame = 0; frame < size_; ++frame) closed_.Insert(frame);
  }

  FrameId at() const { return static_cast<FrameId>(at_ % size_); }
  Position StampOf(FrameId frame) const {
    return stamps_[Index(frame)] & ~kClosed;
  }

  // The policy passes these four hooks on.
  void OnLoad(FrameId frame, Position now) {
    stamps_.Set(Index(frame), kClosed | now);
    if (window_.enabled()) return unchecked_.Insert(Index(frame));
    Open(Index(frame));
  }
  void OnHit(FrameId frame) { used_.Insert(Index(frame)); }
  void OnEvict(FrameId frame) {
    if (window_.enabled()) unchecked_.Erase(Index(frame));
    Close(Index(frame));
  }
  void OnLeaveWindow(FrameId frame) { unchecked_.Insert(Index(frame)); }

  void StartLap() {
    if (window_.enabled()) CheckWindowFrames();
    start_ = at_ = at_ == size_ ? 0 : at_;
    limit_ = size_;
    stops_ = 0;
  }

  // The lap's next frame that may have been accessed, or whose stamp is below
  // `old_before`. It is kNoFrame at the end of the lap.
  FrameId NextStop(Position old_before) {
    while (true) {
      const size_t used = std::min(used_.FirstFrom(at_), limit_);
      const size_t frame = stamps_.FirstBelow(old_before, at_, used);
      if (frame == limit_) {
        if (limit_ == start_) return kNoFrame;
        at_ = 0;
        limit_ = start_;
        continue;
      }
      at_ = frame + 1;
      used_.Erase(frame);
      if (stamps_[frame] >= kClosed) continue;
      ++stops_;
      return static_cast<FrameId>(frame);
    }
  }

  // For the frame of the last stop.
  void Restamp(FrameId frame, Position now) { stamps_.Set(Index(frame), now); }

  // Ends the lap at its last stop.
  void EndLap() {
    const size_t passed =
        at_ > start_ ? OpenBetween(start_, at_)
                     : OpenBetween(start_, size_) + OpenBetween(0, at_);
    bits_.CountScanned(passed - stops_);
  }

  // Ends a whole lap. It moves past the frame with the oldest stamp, the first
  // of the lap if there are several, and returns that.
  FrameId EndLapAtOldest() {
    bits_.CountScanned(size_ - closed_count_ - stops_);
    at_ = stamps_.LeastFrom(start_) + 1;
    return static_cast<FrameId>(at_ - 1);
  }

 private:
  // It is added to the stamp of a closed frame, which is then never old.
  static constexpr uint64_t kClosed = uint64_t{1} << 63;

  void Open(size_t frame) {
    if (stamps_[frame] < kClosed) return;
    stamps_.Set(frame, stamps_[frame] - kClosed);
    used_.Insert(frame);
    closed_.Erase(frame);
    --closed_count_;
  }

  void Close(size_t frame) {
    if (stamps_[frame] >= kClosed) return;
    stamps_.Set(frame, stamps_[frame] + kClosed);
    closed_.Insert(frame);
    ++closed_count_;
  }

  // Makes the closed frames just those that are empty or in the window.
  void CheckWindowFrames() {
    window_.ForEachEntered([this](FrameId frame) {
      if (stamps_[Index(frame)] < kClosed) unchecked_.Insert(Index(frame));
    });
    while (!unchecked_.Empty()) {
      const size_t frame = unchecked_.Largest();
      unchecked_.Erase(frame);
      if (window_.Covers(static_cast<FrameId>(frame))) {
        window_.Watch(static_cast<FrameId>(frame));
        Close(frame);
      } else {
        Open(frame);
      }
    }
  }

  size_t OpenBetween(size_t from, size_t to) const {
    return to - from - (closed_count_ > 0 ? closed_.CountBetween(from, to) : 0);
  }

  size_t size_;
  WindowView window_;
  FrameBits bits_;
  MinTree stamps_;
  BitTree used_;  // Since the hand last stopped there.
  BitTree closed_;
  BitTree unchecked_;  // Their pages may have entered or left the window.
  size_t closed_count_;
  size_t at_ = 0;
  // A lap goes from start_ to size_, and then from 0 to start_.
  size_t start_ = 0;
  size_t limit_ = 0;
  size_t stops_ = 0;
};

}  // namespace pagesim

#endif  // PAGESIM_REPLACEMENT_POLICIES_PARTS_WORKING_SET_HAND_H_
