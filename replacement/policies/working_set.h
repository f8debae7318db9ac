// The working-set policy (Denning), as Tanenbaum gives it for a fixed memory. A
// hand goes round. It clears an accessed bit that is set, and stamps the page
// with the time. The first other page that is older than `tau` has left the
// working set, and goes. If a whole lap finds none, the oldest goes.
//
// So a fault scans every frame while the working set fills memory.

#ifndef PAGESIM_REPLACEMENT_POLICIES_WORKING_SET_H_
#define PAGESIM_REPLACEMENT_POLICIES_WORKING_SET_H_

#include "replacement/clock_hand.h"
#include "replacement/policy.h"

namespace pagesim {

class WorkingSet {
 public:
  static constexpr Parameter kParameters[] = {
      {"tau", 0, 0, 1e15,
       "the working set's span, in references; 0 is as many as there are "
       "frames"},
  };
  static constexpr PolicyInfo kInfo = {
      .name = "working-set",
      .summary = "Evicts a page that has not been accessed for tau references.",
      .reason = "out of the working set, or else the oldest stamp",
      .sees = Sees::kBits,
      .parameters = kParameters,
  };

  explicit WorkingSet(const PolicySetup& setup)
      : bits_(setup.bits),
        now_(setup.now),
        hand_(setup),
        tau_(WholeOrFrames(setup.arguments, "tau", setup.frames)),
        stamps_(setup.frames.size()) {}

  void OnLoad(FrameId frame) {
    hand_.Add(frame);
    stamps_[frame] = now_;
  }

  FrameId ChooseVictim() {
    return Lap([](FrameBits& /*bits*/, FrameId /*frame*/) { return true; });
  }

  void OnEvict(FrameId frame) { hand_.Remove(frame); }
  void OnUnshield(FrameId frame) { hand_.Add(frame); }

  void Show(StateWriter& state) const {
    state.Hand(hand_.at());
    state.Column("stamp", [&](FrameId frame) { return stamps_[frame] + 1; });
  }

 protected:
  // `may_go` has the last word on a page that has left the working set.
  template <typename MayGo>
  FrameId Lap(MayGo may_go) {
    const FrameId first = hand_.Advance();
    FrameId frame = first;
    FrameId oldest = first;
    do {
      if (bits_.TakeAccessed(frame)) {
        stamps_[frame] = now_;
      } else if (now_ - stamps_[frame] > tau_ && may_go(bits_, frame)) {
        return frame;
      }
      if (stamps_[frame] < stamps_[oldest]) oldest = frame;
      frame = hand_.Advance();
    } while (frame != first);
    hand_.MovePast(oldest);
    return oldest;
  }

 private:
  FrameBits bits_;
  const Position& now_;
  ClockHand hand_;
  size_t tau_;
  IdArray<FrameId, Position> stamps_;
};

}  // namespace pagesim

#endif  // PAGESIM_REPLACEMENT_POLICIES_WORKING_SET_H_
