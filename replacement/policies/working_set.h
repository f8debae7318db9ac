// The working-set policy, from Denning, "The Working Set Model for Program
// Behavior" (1968). A program's *working set* is the pages that it has used in
// the last `tau` references, and those should stay in memory. This is the
// version for a fixed memory in Tanenbaum and Bos, "Modern Operating Systems"
// (2015).
//
// A hand goes round the frames. It clears an accessed bit that is set, and
// stamps the page with the time. The first other page whose stamp is older than
// `tau` has left the working set, and goes. If a whole lap finds none, the
// oldest page goes.
//
// So a fault scans every frame while the working set fills memory. Our hand
// counts those scans, but skips the frames at which it would do nothing.

#ifndef PAGESIM_REPLACEMENT_POLICIES_WORKING_SET_H_
#define PAGESIM_REPLACEMENT_POLICIES_WORKING_SET_H_

#include <algorithm>

#include "replacement/family_setups.h"
#include "replacement/parameters.h"
#include "replacement/policies/parts/working_set_hand.h"

namespace pagesim {

class WorkingSet {
 public:
  static constexpr Parameter kParameters[] = {
      {"tau", 0, 0, 1e15,
       "the working set's span, in references; 0 is as many as there are "
       "frames"},
  };
  static constexpr PolicyInfo kInfo = {.name = "working-set",
                                       .sees = Sees::kBits,
                                       .hooks = kOnHit,
                                       .needs = OfHits::kLastUses,
                                       .parameters = kParameters};
  static constexpr PolicyDescription kDescription = {
      .summary = "Evicts a page that has not been accessed for tau references.",
      .reason = "out of the working set, or else the oldest stamp",
      .rule =
          "Each reference sets its page's accessed bit, and a load stamps the "
          "page with the time. To find a victim, a hand that starts at frame 0 "
          "goes once round. It clears each set bit and stamps that page with "
          "the time. It evicts the first other page whose stamp is more than "
          "{tau} references old, or else the first with the oldest stamp. It "
          "stops one frame past the victim."};

  explicit WorkingSet(const TimedSetup& setup)
      : bits_(setup.bits),
        now_(setup.now),
        hand_(setup),
        tau_(WholeOrFrames(setup.arguments, "tau", setup.capacity)) {}

  void OnLoad(FrameId frame) { hand_.OnLoad(frame, now_); }
  void OnHit(FrameId frame) { hand_.OnHit(frame); }

  FrameId ChooseVictim() {
    return Lap([](FrameBits& /*bits*/, FrameId /*frame*/) { return true; });
  }

  void OnEvict(FrameId frame) { hand_.OnEvict(frame); }
  void OnLeaveWindow(FrameId frame) { hand_.OnLeaveWindow(frame); }

  void Show(StateWriter& state) const {
    state.Hand(hand_.at());
    state.Column("stamp",
                 [&](FrameId frame) { return hand_.StampOf(frame) + 1; });
  }

 protected:
  // `may_go` has the last word on a page that has left the working set.
  template <typename MayGo>
  FrameId Lap(MayGo may_go) {
    const Position old_before = now_ - std::min(now_, tau_);
    hand_.StartLap();
    for (FrameId frame = hand_.NextStop(old_before); frame != kNoFrame;
         frame = hand_.NextStop(old_before)) {
      if (bits_.TakeAccessed(frame)) {
        hand_.Restamp(frame, now_);
      } else if (hand_.StampOf(frame) < old_before && may_go(bits_, frame)) {
        hand_.EndLap();
        return frame;
      }
    }
    return hand_.EndLapAtOldest();
  }

 private:
  FrameBits bits_;
  const Position& now_;
  WorkingSetHand hand_;
  size_t tau_;
};

}  // namespace pagesim

#endif  // PAGESIM_REPLACEMENT_POLICIES_WORKING_SET_H_
