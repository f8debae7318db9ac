// Randomised marking, from Fiat, Karp, Luby, McGeoch, Sleator and Young,
// "Competitive Paging Algorithms" (1991). A reference *marks* its page, and a
// fault evicts a random unmarked page. A fault that finds every page marked
// erases the marks, and starts a new *phase*. An adversary cannot know which
// page went, so with k frames the competitive ratio falls from k to about 2 ln
// k.
//
// With a lookahead of l this is MARKING(l), from section 3 of Albers, "On the
// Influence of Lookahead in Competitive Paging Algorithms" (1997). A phase
// opens by loading the window, in place of random pages outside it, and then
// looks ahead no more. The paper marks the window's pages as they are
// referenced. We may mark them early, which changes nothing, as no fault comes
// in between.

#ifndef PAGESIM_REPLACEMENT_POLICIES_MARKING_H_
#define PAGESIM_REPLACEMENT_POLICIES_MARKING_H_

#include "base/random.h"
#include "replacement/containers/frame_pool.h"
#include "replacement/family_setups.h"

namespace pagesim {

class Marking {
 public:
  static constexpr PolicyInfo kInfo = {.name = "marking",
                                       .sees = Sees::kEveryReference,
                                       .hooks = kOnHit | kOnFree | kOnArrival,
                                       .window = WindowUse::kLoadsOnFault,
                                       .is_randomised = true};
  static constexpr PolicyDescription kDescription = {
      .summary =
          "Evicts a random unmarked page; loads the window once a phase.",
      .reason = "a random unmarked page",
      .ratio = "at most 2H(k-l) (Albers, Theorem 4)"};

  explicit Marking(const PolicySetup& setup)
      : frames_(setup.frames),
        window_(setup.window),
        draws_(setup, 3),
        unmarked_(setup.frames.size()) {}

  void OnLoad(FrameId frame) { unmarked_.Erase(frame); }
  void OnHit(FrameId frame) { unmarked_.Erase(frame); }

  Preparation OnArrival(PageId page) {
    if (frames_.FrameOf(page) != kNoFrame) return {};
    opening_phase_ = unmarked_.empty();
    if (opening_phase_) unmarked_.InsertAll();
    return {.loads_window = opening_phase_};
  }

  FrameId ChooseVictim() {
    while (true) {
      const FrameId frame = draws_.From(unmarked_);
      if (!opening_phase_ || !window_.Covers(frame)) return frame;
      unmarked_.Erase(frame);
    }
  }

  void OnFree(PageId /*page*/, FrameId frame) {
    if (frame != kNoFrame) unmarked_.Insert(frame);
  }

  void OnEvict(FrameId /*frame*/) {}
  void OnLeaveWindow(FrameId /*frame*/) {}

  void Show(StateWriter& state) const {
    state.Column("marked",
                 [&](FrameId frame) { return !unmarked_.Contains(frame); });
  }

 private:
  const FrameTable& frames_;
  WindowView window_;
  VictimDraws draws_;
  FramePool unmarked_;  // Empty frames count as unmarked.
  bool opening_phase_ = false;
};

}  // namespace pagesim

#endif  // PAGESIM_REPLACEMENT_POLICIES_MARKING_H_
