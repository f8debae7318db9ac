// MARKER2(l), from section 4.2 of Albers, "The Influence of Lookahead in
// Competitive On-Line Algorithms" (report MPI-I-92-143, 1992). It is the
// randomised marking of marking.h, but it serves each phase in *blocks* that
// reach as far as its lookahead of l. It evicts a random unmarked page that is
// not in the block. If there is none, it evicts the unmarked page that is
// needed last.
//
// The report starts with a full memory and no marks, so the end of a warm-up
// starts a phase.

#ifndef PAGESIM_REPLACEMENT_POLICIES_MARKER2_H_
#define PAGESIM_REPLACEMENT_POLICIES_MARKER2_H_

#include <algorithm>

#include "base/random.h"
#include "replacement/containers/frame_pool.h"
#include "replacement/containers/needed_last.h"
#include "replacement/family_setups.h"

namespace pagesim {

class Marker2 {
 public:
  static constexpr PolicyInfo kInfo = {.name = "marker2",
                                       .sees = Sees::kEveryReference,
                                       .hooks = kOnHit | kOnFree | kOnArrival,
                                       .window = WindowUse::kRenewsInPhases,
                                       .is_randomised = true};
  static constexpr PolicyDescription kDescription = {
      .summary = "Evicts a random unmarked page that is not in the block.",
      .reason = "unmarked, and not in this block or needed last"};

  explicit Marker2(const PhaseSetup& setup)
      : frames_(setup.frames),
        now_(setup.now),
        warmup_(setup.warmup),
        random_(setup.seed),
        window_(setup.window),
        needed_last_(setup),
        unmarked_(frames_.size()),
        candidates_(frames_.size()) {}

  Preparation OnArrival(PageId page) {
    const bool opens_phase =
        now_ == warmup_ ||
        (unmarked_.empty() && frames_.FrameOf(page) == kNoFrame);
    if (opens_phase) EraseMarks();
    return {.renews_window = opens_phase,
            .idle_until = now_ < warmup_ ? warmup_ : SIZE_MAX};
  }

  void OnLoad(FrameId frame) { OnHit(frame); }

  void OnHit(FrameId frame) {
    unmarked_.Erase(frame);
    candidates_.Erase(frame);
  }

  FrameId ChooseVictim() {
    while (!candidates_.empty()) {
      const FrameId frame = candidates_.Draw(random_);
      if (!window_.Covers(frame)) return frame;
      candidates_.Erase(frame);
    }
    return needed_last_.Among(
        [&](FrameId frame) { return unmarked_.Contains(frame); });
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

 protected:
  // OnArrival, for a policy that changes its rule at `switch_at`.
  Preparation OnArrivalBefore(Position switch_at, PageId page) {
    Preparation asked = OnArrival(page);
    asked.idle_until = std::min(asked.idle_until, switch_at);
    return asked;
  }

  void EraseMarks() {
    unmarked_.InsertAll();
    candidates_.InsertAll();
  }

  const FrameTable& frames_;
  const Position& now_;
  Position warmup_;
  Random random_;

 private:
  WindowView window_;
  NeededLast needed_last_;
  FramePool unmarked_;  // Empty frames count as unmarked.
  // The unmarked, less some that are in the block, and will be marked in it.
  FramePool candidates_;
};

}  // namespace pagesim

#endif  // PAGESIM_REPLACEMENT_POLICIES_MARKER2_H_
