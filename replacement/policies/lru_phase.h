// LRU(l,k), from Torng, "A Unified Analysis of Paging and Caching" (1995), as
// section 5.6 of Irani's "Competitive Analysis of Paging: A Survey" gives it.
// It is least recently used (LRU) with a lookahead of l that stops at the end
// of the present *phase*. With k frames, a phase is a longest run of references
// to k distinct pages.
//
// So a page is safe from the moment that it is seen in the phase. The victim is
// the least recently used of the rest, which were all referenced last phase.

#ifndef PAGESIM_REPLACEMENT_POLICIES_LRU_PHASE_H_
#define PAGESIM_REPLACEMENT_POLICIES_LRU_PHASE_H_

#include <algorithm>
#include <span>

#include "base/containers/id_array.h"
#include "base/containers/index_lists.h"
#include "replacement/family_setups.h"

namespace pagesim {

class LruPhase {
 public:
  static constexpr PolicyInfo kInfo = {.name = "lru-phase",
                                       .sees = Sees::kEveryReference,
                                       .hooks = kOnHit | kOnArrival,
                                       .window = WindowUse::kRenewsInPhases};
  static constexpr PolicyDescription kDescription = {
      .summary =
          "Torng's LRU(l,k): LRU whose window stops where the phase ends.",
      .reason =
          "least recently used of those not seen in this phase, at {used}",
      .ratio =
          "in access time, at most 2+sqrt(2ks/l) with weak lookahead (Torng)"};

  explicit LruPhase(const TimedSetup& setup)
      : frames_(setup.frames),
        window_(setup.window),
        now_(setup.now),
        by_last_use_(frames_.size()),
        phase_of_(frames_.pages()) {}

  Preparation OnArrival(PageId page) {
    Arrive(page);
    return {.renews_window = true};
  }

  void OnLoad(FrameId frame) { by_last_use_.PushBack(frame); }
  void OnHit(FrameId frame) {
    Arrive(frames_.PageIn(frame));
    by_last_use_.MoveToBack(frame);
  }

  FrameId ChooseVictim() {
    const std::span<const Reference> window = window_.Upcoming();
    read_until_ = std::max(read_until_, now_);
    while (read_until_ - now_ < window.size() &&
           Join(window[read_until_ - now_].page()))
      ++read_until_;
    // A safe page is referenced before the phase ends, which puts it in place.
    while (phase_of_[frames_.PageIn(by_last_use_.Front())] == phase_)
      by_last_use_.MoveToBack(by_last_use_.Front());
    return by_last_use_.Front();
  }

  void OnEvict(FrameId frame) { by_last_use_.Remove(frame); }
  void OnLeaveWindow(FrameId /*frame*/) {}

  void Show(StateWriter& state) const {
    state.Column("in phase", [&](FrameId frame) {
      return phase_of_[frames_.PageIn(frame)] == phase_;
    });
  }

 private:
  void Arrive(PageId page) {
    if (Join(page)) return;
    ++phase_;
    pages_in_phase_ = 0;
    Join(page);
  }

  // Counts a page into the phase, unless it would be one too many.
  bool Join(PageId page) {
    if (phase_of_[page] == phase_) return true;
    if (pages_in_phase_ == frames_.size()) return false;
    phase_of_[page] = phase_;
    ++pages_in_phase_;
    return true;
  }

  const FrameTable& frames_;
  WindowView window_;
  const Position& now_;
  IndexLists<FrameId> by_last_use_;
  IdArray<PageId, uint64_t> phase_of_;
  uint64_t phase_ = 1;
  size_t pages_in_phase_ = 0;
  Position read_until_ = 0;
};

}  // namespace pagesim

#endif  // PAGESIM_REPLACEMENT_POLICIES_LRU_PHASE_H_
