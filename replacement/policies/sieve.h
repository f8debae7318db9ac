// SIEVE, from Zhang, Yang, Yue, Vigfusson and Rashmi, "SIEVE is Simpler than
// LRU: an Efficient Turn-Key Eviction Algorithm for Web Caches" (2024).
//
// Pages stand in order of arrival, and a new page's accessed bit is clear. A
// hand goes from the oldest to the newest, clears accessed bits, and evicts the
// first page whose bit is clear. At the end of the row it starts again.
//
//     oldest  [ a  b  c | d  e  f  g ]  <-- new pages
//              survivors ^ hand -->
//
// CLOCK puts a new page in its victim's place, just behind the hand. SIEVE puts
// it ahead of the hand, and leaves only survivors behind. So a new page that is
// not used again is soon sifted out, while popular pages are seldom looked at.
//
// The row is an array. Evictions leave gaps, and we compact the array when it
// is full.

#ifndef PAGESIM_REPLACEMENT_POLICIES_SIEVE_H_
#define PAGESIM_REPLACEMENT_POLICIES_SIEVE_H_

#include <cstdint>

#include "replacement/containers/clock_hand.h"
#include "replacement/policy.h"

namespace pagesim {

class Sieve {
 public:
  static constexpr PolicyInfo kInfo = {
      .name = "sieve", .sees = Sees::kBits, .has_finite_state = true};
  static constexpr PolicyDescription kDescription = {
      .summary =
          "A hand sifts pages in order of arrival, and survivors stay put.",
      .reason = "the first that the hand found not accessed",
      .reason_after_lap = "the hand came round to it again",
      .rule =
          "Pages stand in order of arrival. A page is loaded with its accessed "
          "bit clear, and each hit sets it. To find a victim, a hand goes on "
          "from where it stopped toward the newest page, and then starts again "
          "at the oldest. It clears each set bit, and evicts the first page "
          "whose bit is clear."};

  explicit Sieve(const PolicySetup& setup)
      : bits_(setup.bits),
        window_(setup.window),
        row_(3 * setup.frames.size(), kNoFrame),
        place_of_(setup.frames.size()),
        open_(window_.enabled() ? row_.size() : 0) {}

  void OnLoad(FrameId frame) {
    bits_.ClearAccessed(frame);
    if (end_ == row_.size()) CloseGaps();
    Append(frame);
  }

  FrameId ChooseVictim() {
    for (;; ++hand_) {
      MoveHandToCandidate();
      if (!bits_.TakeAccessed(row_[hand_])) return row_[hand_];
      bits_.GiveSecondChance(row_[hand_]);
    }
  }

  void OnEvict(FrameId frame) {
    row_[place_of_[frame]] = kNoFrame;
    if (window_.enabled()) open_.Erase(place_of_[frame]);
    while (end_ > 0 && row_[end_ - 1] == kNoFrame) --end_;
    if (hand_ >= end_) hand_ = 0;
  }

  void OnLeaveWindow(FrameId frame) { open_.Insert(place_of_[frame]); }

  void Show(StateWriter& state) const {
    state.LineBy("order", [&](FrameId frame) { return place_of_[frame]; });
    for (size_t place = end_; place-- > hand_;) {
      if (row_[place] != kNoFrame) state.Hand(row_[place]);
    }
  }

 private:
  void Append(FrameId frame) {
    row_[end_] = frame;
    place_of_[frame] = static_cast<uint32_t>(end_);
    if (window_.enabled()) open_.Insert(end_);
    ++end_;
  }

  // A lap passes every frame, so passing the gaps too costs a constant factor.
  void MoveHandToCandidate() {
    if (window_.enabled()) {
      hand_ = NextOutsideWindow(open_, hand_, window_,
                                [&](size_t place) { return row_[place]; });
      return;
    }
    if (hand_ == end_) hand_ = 0;
    while (row_[hand_] == kNoFrame) ++hand_;
  }

  [[gnu::noinline]] void CloseGaps() {
    const size_t old_hand = hand_;
    open_.Clear();
    end_ = 0;
    for (size_t place = 0; place < row_.size(); ++place) {
      if (place == old_hand) hand_ = end_;
      if (row_[place] != kNoFrame) Append(row_[place]);
    }
  }

  FrameBits bits_;
  WindowView window_;
  LargeVector<FrameId> row_;
  IdArray<FrameId, uint32_t> place_of_;
  BitTree open_;  // With lookahead, the places that the hand stops at.
  size_t end_ = 0;
  size_t hand_ = 0;
};

}  // namespace pagesim

#endif  // PAGESIM_REPLACEMENT_POLICIES_SIEVE_H_
