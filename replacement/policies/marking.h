// Randomised marking (Fiat et al.). A request marks its page, and a fault
// evicts a random unmarked page. A fault that finds every page marked erases
// the marks and starts a new phase.
//
// With lookahead this is MARKING(l) of Albers, section 3. A phase opens by
// loading the window, in place of random pages outside it, and then looks
// ahead no more. The paper marks the window's pages as they are requested; we
// may mark them early, which changes nothing, as no fault comes in between.

#ifndef PAGESIM_REPLACEMENT_POLICIES_MARKING_H_
#define PAGESIM_REPLACEMENT_POLICIES_MARKING_H_

#include "base/random.h"
#include "replacement/frame_pool.h"
#include "replacement/policy.h"

namespace pagesim {

class Marking {
 public:
  static constexpr PolicyInfo kInfo = {
      .name = "marking",
      .summary =
          "Evicts a random unmarked page; loads the window once a phase.",
      .reason = "a random unmarked page",
      .sees = Sees::kEveryAccess,
      .window = WindowUse::kLoadsOnFault,
      .ratio = "at most 2H(k-l) (Albers, Theorem 4)",
      .is_randomised = true,
  };

  explicit Marking(const PolicySetup& setup)
      : shield_(setup.shield),
        draws_(setup, 3),
        unmarked_(setup.frames.size()) {}

  void OnLoad(FrameId frame) { unmarked_.Erase(frame); }
  void OnHit(FrameId frame) { unmarked_.Erase(frame); }

  Preparation OnFault() {
    opening_phase_ = unmarked_.empty();
    if (opening_phase_) unmarked_.InsertAll();
    return {.loads_window = opening_phase_};
  }

  FrameId ChooseVictim() {
    while (true) {
      const FrameId frame = draws_.From(unmarked_);
      if (!opening_phase_ || !shield_.Covers(frame)) return frame;
      unmarked_.Erase(frame);
    }
  }

  void OnFree(PageId /*page*/, FrameId frame) {
    if (frame != kNoFrame) unmarked_.Insert(frame);
  }

  void OnEvict(FrameId /*frame*/) {}
  void OnUnshield(FrameId /*frame*/) {}

  void Show(StateWriter& state) const {
    state.Column("marked",
                 [&](FrameId frame) { return !unmarked_.Contains(frame); });
  }

 private:
  Shield shield_;
  VictimDraws draws_;
  FramePool unmarked_;  // Empty frames count as unmarked.
  bool opening_phase_ = false;
};

}  // namespace pagesim

#endif  // PAGESIM_REPLACEMENT_POLICIES_MARKING_H_
