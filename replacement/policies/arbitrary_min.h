// ARBITRARY/MIN(l), from section 4.1 of Albers, "The Influence of Lookahead in
// Competitive On-Line Algorithms" (report MPI-I-92-143, 1992). With a lookahead
// of l, it serves the references in *blocks*, each of which is as far as it can
// see from the block's start. It evicts any page that the rest of the block
// does not need. If the block needs them all, it evicts the one that is needed
// last, as the optimal policy MIN would.
//
// For "any" we take the least recently used.

#ifndef PAGESIM_REPLACEMENT_POLICIES_ARBITRARY_MIN_H_
#define PAGESIM_REPLACEMENT_POLICIES_ARBITRARY_MIN_H_

#include "replacement/containers/frame_queue.h"
#include "replacement/containers/needed_last.h"
#include "replacement/family_setups.h"

namespace pagesim {

class ArbitraryMin {
 public:
  static constexpr PolicyInfo kInfo = {.name = "arbitrary-min",
                                       .sees = Sees::kEveryReference,
                                       .hooks = kOnHit | kOnArrival,
                                       .window = WindowUse::kRenewsInPhases,
                                       .has_finite_state = true};
  static constexpr PolicyDescription kDescription = {
      .summary =
          "Evicts a page that the block no longer needs, or else as MIN.",
      .reason = "not needed in this block, or needed last",
      .ratio =
          "at most ceil(m/(l+1)) on m references, with weak lookahead "
          "(Albers's "
          "report, Theorem 8)"};

  explicit ArbitraryMin(const PolicySetup& setup)
      : by_last_use_(setup), needed_last_(setup) {}

  static Preparation OnArrival(PageId /*page*/) { return {}; }
  void OnLoad(FrameId frame) { by_last_use_.PushBack(frame); }
  void OnHit(FrameId frame) { by_last_use_.MoveToBack(frame); }

  FrameId ChooseVictim() {
    const FrameId frame = by_last_use_.FirstOutsideWindow();
    return frame != kNoFrame ? frame
                             : needed_last_.Among([](FrameId) { return true; });
  }

  void OnEvict(FrameId frame) { by_last_use_.Remove(frame); }
  void OnLeaveWindow(FrameId frame) { by_last_use_.OnLeaveWindow(frame); }
  void Show(StateWriter& state) const { state.Line("order", by_last_use_); }

 private:
  FrameQueue by_last_use_;
  NeededLast needed_last_;
};

}  // namespace pagesim

#endif  // PAGESIM_REPLACEMENT_POLICIES_ARBITRARY_MIN_H_
