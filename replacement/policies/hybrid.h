// The hybrids of random eviction and first in, first out (FIFO), from Raghavan
// and Snir, "Memory versus Randomization in On-line Algorithms" (1989). They
// show that bits of state can take the place of random bits. The frames form I
// = 2^bits rows. A fault evicts a random page of one row, and the next fault
// takes the next row. With one row this is random eviction, and with a row for
// each frame it is FIFO.
//
// Frame f is in row f mod I, so I need not divide k. With lookahead the choice
// is among the row's pages outside the window, and a row with none is skipped.

#ifndef PAGESIM_REPLACEMENT_POLICIES_HYBRID_H_
#define PAGESIM_REPLACEMENT_POLICIES_HYBRID_H_

#include <algorithm>

#include "base/random.h"
#include "replacement/containers/outside_frames.h"
#include "replacement/policy.h"

namespace pagesim {

class Hybrid {
 public:
  static constexpr Parameter kParameters[] = {
      {"bits", 1, 0, 31,
       "there are 2^bits rows, but no more rows than frames"}};
  static constexpr PolicyInfo kInfo = {.name = "hybrid",
                                       .sees = Sees::kLoads,
                                       .is_randomised = true,
                                       .parameters = kParameters};
  static constexpr PolicyDescription kDescription = {
      .summary =
          "Takes rows of frames in turn, and evicts at random within one.",
      .reason = "chosen at random from its row",
      .ratio = "k without lookahead (Raghavan and Snir)"};

  explicit Hybrid(const PolicySetup& setup)
      : frames_(setup.frames),
        window_(setup.window),
        random_(setup.seed),
        rows_(std::min(size_t{1} << setup.arguments.Whole("bits"),
                       frames_.size())),
        outside_(setup, rows_) {}

  FrameId ChooseVictim() {
    FrameId frame = kNoFrame;
    for (; frame == kNoFrame; row_ = (row_ + 1) % rows_) frame = DrawFromRow();
    return frame;
  }

  void OnLoad(FrameId frame) {
    if (window_.enabled()) outside_.Reconsider(frame);
  }
  void OnEvict(FrameId /*frame*/) {}
  void OnLeaveWindow(FrameId frame) { outside_.Reconsider(frame); }
  void Show(StateWriter& state) const {
    state.Number("row", static_cast<double>(row_));
  }

 private:
  bool MayGo(FrameId frame) const {
    return frames_.PageIn(frame) != kNoPage && !window_.Covers(frame);
  }

  // A few blind draws nearly always do. Failing that, it reads the row.
  FrameId DrawFromRow() {
    constexpr int kBlindDraws = 8;
    const size_t columns = (frames_.size() - row_ + rows_ - 1) / rows_;
    const auto frame_at = [&](size_t column) {
      return static_cast<FrameId>(row_ + column * rows_);
    };
    for (int draw = 0; draw < kBlindDraws; ++draw) {
      const FrameId frame = frame_at(random_.Below(columns));
      if (MayGo(frame)) return frame;
    }
    FrameId chosen = kNoFrame;
    size_t seen = 0;
    const auto consider = [&](FrameId frame) {
      if (MayGo(frame) && random_.Below(++seen) == 0) chosen = frame;
    };
    if (window_.enabled()) {
      outside_.ForEachInRow(row_, consider);
    } else {
      for (size_t column = 0; column < columns; ++column)
        consider(frame_at(column));
    }
    return chosen;
  }

  const FrameTable& frames_;
  WindowView window_;
  Random random_;
  size_t rows_;
  OutsideFrames outside_;
  size_t row_ = 0;
};

}  // namespace pagesim

#endif  // PAGESIM_REPLACEMENT_POLICIES_HYBRID_H_
