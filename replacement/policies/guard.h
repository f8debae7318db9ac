// Guard, from Chen and others, "Robustifying Learning-Augmented Caching
// Efficiently without Compromising 1-Consistency" (2025), applied to
// blind_oracle.h. It follows the predictions until it catches one out, and so
// is optimal if they are true.
//
// When a phase begins, every page in memory is untouched. It stays so until it
// is referenced or evicted, and the phase ends when a victim is needed and no
// such page is left. With true predictions, a page that is evicted would not
// come back within the phase. If one does, it is guarded from eviction for the
// rest of the phase, and a random untouched page makes room for it.
//
// With lookahead, a phase also ends when every untouched page is in the window.

#ifndef PAGESIM_REPLACEMENT_POLICIES_GUARD_H_
#define PAGESIM_REPLACEMENT_POLICIES_GUARD_H_

#include <cstdint>
#include <utility>

#include "base/containers/bit_tree.h"
#include "base/containers/id_array.h"
#include "base/random.h"
#include "replacement/containers/farthest_frames.h"
#include "replacement/containers/random_frames.h"
#include "replacement/family_setups.h"
#include "replacement/policies/parts/phase_members.h"

namespace pagesim {

class Guard {
 public:
  static constexpr PolicyInfo kInfo = {
      .name = "guard",
      .sees = Sees::kPredictions,
      .hooks = kOnReference | kOnMiss | kOnFree,
      .is_randomised = true};
  static constexpr PolicyDescription kDescription = {
      .summary =
          "blind-oracle that protects each page which it evicted too soon.",
      .reason = "unguarded and predicted to be needed last, or drawn at random",
      .ratio =
          "1 with true predictions, and at most 2H(k-1)+2 without lookahead"};

  explicit Guard(const PredictionSetup& setup)
      : frames_(setup.frames),
        random_(setup.seed),
        unguarded_(setup),
        guarded_(frames_.size()),
        untouched_(setup),
        members_(setup, /*trusted_victims=*/1),
        evicted_in_(frames_.pages()) {}

  void OnMiss(PageId page) { missing_ = page; }
  void OnLoad(FrameId frame) {
    unguarded_.OnLoad(frame);
    members_.Reconsider(frame);
    if (HasReturned(std::exchange(missing_, kNoPage))) {
      guarded_.Insert(Index(frame));
    } else {
      unguarded_.Insert(frame);
    }
  }
  void OnReference(FrameId frame, Position now) {
    untouched_.Erase(frame);
    unguarded_.OnReference(frame, now);
  }

  FrameId ChooseVictim() {
    if (!untouched_.HasChoice(random_)) StartPhase();
    has_drawn_ = HasReturned(missing_);
    return has_drawn_ ? untouched_.Draw(random_) : unguarded_.Farthest();
  }

  void OnEvict(FrameId frame) {
    evicted_in_[frames_.PageIn(frame)] = phase_;
    untouched_.Erase(frame);
    unguarded_.Erase(frame);
    guarded_.Erase(Index(frame));
  }
  void OnFree(PageId page, FrameId frame) {
    if (frame != kNoFrame) OnEvict(frame);
    evicted_in_[page] = 0;
  }
  void OnLeaveWindow(FrameId frame) {
    unguarded_.OnLeaveWindow(frame);
    untouched_.OnLeaveWindow(frame);
    members_.Reconsider(frame);
  }

  void Show(StateWriter& state) const {
    state.Reason(
        has_drawn_ ? "a random untouched page, as the faulting page was "
                     "evicted too soon"
                   : "the unguarded page that is predicted to be needed last");
    unguarded_.Show(state);
    state.Column("guarded",
                 [&](FrameId frame) { return !unguarded_.Contains(frame); });
    state.Column("untouched",
                 [&](FrameId frame) { return untouched_.Contains(frame); });
  }

  [[gnu::always_inline]] void CacheHitAhead(FrameId frame) const {
    unguarded_.CacheAhead(frame);
    untouched_.CacheAhead(frame);
  }
  [[gnu::always_inline]] void CacheGhostAhead(PageId page) const {
    evicted_in_.CacheAhead(page);
  }

 private:
  bool HasReturned(PageId page) const {
    return page != kNoPage && evicted_in_[page] == phase_;
  }

  [[gnu::noinline]] void StartPhase() {
    ++phase_;
    while (!guarded_.Empty()) {
      unguarded_.Insert(static_cast<FrameId>(guarded_.Largest()));
      guarded_.Erase(guarded_.Largest());
    }
    members_.ForEach([&](FrameId frame) { untouched_.Insert(frame); });
  }

  const FrameTable& frames_;
  Random random_;
  FarthestFrames unguarded_;
  BitTree guarded_;
  RandomFrames untouched_;
  PhaseMembers members_;
  IdArray<PageId, uint64_t> evicted_in_;  // A phase, or 0.
  uint64_t phase_ = 1;
  PageId missing_ = kNoPage;
  bool has_drawn_ = false;
};

}  // namespace pagesim

#endif  // PAGESIM_REPLACEMENT_POLICIES_GUARD_H_
