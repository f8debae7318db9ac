// ARBITRARY/MIN(l) (Albers, MPI-I-92-143, section 4.1): serve the requests in
// blocks, and evict any page that the rest of the block does not need. If it
// needs them all, evict the one that it needs last.
//
// For "any" we take the least recently used.

#ifndef PAGESIM_REPLACEMENT_POLICIES_ARBITRARY_MIN_H_
#define PAGESIM_REPLACEMENT_POLICIES_ARBITRARY_MIN_H_

#include "replacement/frame_queue.h"
#include "replacement/needed_last.h"
#include "replacement/policy.h"

namespace pagesim {

class ArbitraryMin {
 public:
  static constexpr PolicyInfo kInfo = {
      .name = "arbitrary-min",
      .summary =
          "Evicts a page that the block no longer needs, or else as MIN.",
      .reason = "not needed in this block, or needed last",
      .sees = Sees::kEveryAccess,
      .window = WindowUse::kRenewsInPhases,
      .ratio =
          "at most ceil(m/(l+1)) on m requests, with weak lookahead (Albers's "
          "report, Theorem 8)",
      .has_finite_state = true,
  };

  explicit ArbitraryMin(const PolicySetup& setup)
      : by_last_use_(setup), needed_last_(setup) {}

  static Preparation OnArrival(PageId /*page*/) { return {}; }
  void OnLoad(FrameId frame) { by_last_use_.PushBack(frame); }
  void OnHit(FrameId frame) { by_last_use_.MoveToBack(frame); }

  FrameId ChooseVictim() {
    const FrameId frame = by_last_use_.FirstUnshielded();
    return frame != kNoFrame ? frame
                             : needed_last_.Among([](FrameId) { return true; });
  }

  void OnEvict(FrameId frame) { by_last_use_.Remove(frame); }
  void OnUnshield(FrameId frame) { by_last_use_.OnUnshield(frame); }
  void Show(StateWriter& state) const { state.Line("order", by_last_use_); }

 private:
  FrameQueue by_last_use_;
  NeededLast needed_last_;
};

}  // namespace pagesim

#endif  // PAGESIM_REPLACEMENT_POLICIES_ARBITRARY_MIN_H_
