// A combiner runs two policies in imagined memories of their own, and follows
// one of them at a time. It does so lazily: at a fault it evicts a page that
// the followed policy does not hold.
//
// By default it follows the one with fewer faults so far, or the first in a
// tie. That is from Wei, "Better and Simpler Learning-Augmented Online Caching"
// (2020), who pairs BlindOracle with least recently used (LRU).
//
// With a beta above 0 it is the randomised weighted majority of Blum and Burch,
// "On-line Learning and the Metrical Task System Problem" (2000). Each fault
// multiplies a policy's weight by beta. When the followed one's share of the
// weight falls from a to b, the combiner changes sides with a chance of
// (a-b)/a.

#ifndef PAGESIM_REPLACEMENT_POLICIES_COMBINE_H_
#define PAGESIM_REPLACEMENT_POLICIES_COMBINE_H_

#include <array>
#include <cmath>
#include <cstdint>

#include "base/random.h"
#include "replacement/containers/lazy_follower.h"
#include "replacement/family_setups.h"

namespace pagesim {

class Combine {
 public:
  static constexpr Parameter kParameters[] = {
      {"beta", 0, 0, 1,
       "what each fault multiplies a policy's weight by; 0 follows the leader, "
       "and leaves nothing to chance",
       false}};
  static constexpr PolicyInfo kInfo = {
      .name = "combine",
      .sees = Sees::kPredictions,
      .hooks = kOnReference | kOnMiss | kOnFree,
      .advisers = {"blind-oracle", "lru"},
      .parameters = kParameters};
  static constexpr PolicyDescription kDescription = {
      .summary = "Follows whichever of two policies has had fewer faults.",
      .reason = "the oldest load that the policy it follows does not hold",
      .rule =
          "Two policies run in imagined memories of the same size, without "
          "lookahead. Once both have served the present reference, take the "
          "one "
          "with "
          "fewer faults so far, or the first in a tie. The victim is the page "
          "that was loaded first among those that this policy does not hold, "
          "or "
          "among all if there is none.",
      .ratio = "at most twice the better one's, with beta=0 and no lookahead"};

  explicit Combine(const AdviceSetup& setup)
      : frames_(setup.frames),
        present_(setup.present),
        now_(setup.now),
        beta_(setup.arguments.Real("beta")),
        random_(setup.seed ^ kSeedSalt),
        advisers_{{{*setup.advisers[0], LazyFollower(setup)},
                   {*setup.advisers[1], LazyFollower(setup)}}},
        followed_(beta_ > 0 ? random_.Below(2) : 0) {}

  void OnMiss(PageId /*page*/) { ServeAdvisers(); }
  void OnReference(FrameId /*frame*/, Position /*now*/) { ServeAdvisers(); }
  void OnLoad(FrameId frame) {
    for (Side& adviser : advisers_)
      adviser.follower.OnLoad(frame,
                              adviser.memory.Holds(frames_.PageIn(frame)));
  }

  FrameId ChooseVictim() { return advisers_[followed_].follower.Victim(); }

  void OnEvict(FrameId frame) {
    for (Side& adviser : advisers_) adviser.follower.OnEvict(frame);
  }
  void OnFree(PageId /*page*/, FrameId frame) {
    if (frame != kNoFrame) OnEvict(frame);
  }
  void OnLeaveWindow(FrameId frame) {
    for (Side& adviser : advisers_) adviser.follower.OnLeaveWindow(frame);
  }

  void Show(StateWriter& state) const {
    state.Column("first holds", [&](FrameId frame) {
      return advisers_[0].follower.IsHeld(frame);
    });
    state.Column("second holds", [&](FrameId frame) {
      return advisers_[1].follower.IsHeld(frame);
    });
    state.Number("first's faults", advisers_[0].faults);
    state.Number("second's faults", advisers_[1].faults);
    state.Number("follows", static_cast<double>(followed_) + 1);
  }

 private:
  // Keeps these draws apart from the advisers', which have the same seed.
  static constexpr uint64_t kSeedSalt = 0x636f6d62;

  struct Side {
    Adviser& memory;
    LazyFollower follower;
    double faults = 0;
  };

  // Once for each reference, and before its victim is chosen.
  [[gnu::noinline]] void ServeAdvisers() {
    if (served_until_ > now_) return;
    served_until_ = now_ + 1;
    const double deficit_before = Deficit();
    for (Side& adviser : advisers_) {
      adviser.memory.Serve(present_, [&](PageId page, bool is_held) {
        adviser.follower.OnChange(page, is_held);
        adviser.faults += is_held ? 1 : 0;
      });
    }
    if (beta_ == 0) {
      followed_ = advisers_[1].faults < advisers_[0].faults ? 1 : 0;
    } else if (Deficit() > deficit_before &&
               random_.Fraction() * ShareAt(deficit_before) >=
                   ShareAt(Deficit())) {
      followed_ = 1 - followed_;
    }
  }

  // How many more faults the one that it follows has had than the other.
  double Deficit() const {
    return advisers_[followed_].faults - advisers_[1 - followed_].faults;
  }
  double ShareAt(double deficit) const {
    return 1 / (1 + std::pow(beta_, -deficit));
  }

  const FrameTable& frames_;
  const Reference& present_;
  const Position& now_;
  double beta_;
  Random random_;
  std::array<Side, 2> advisers_;
  size_t followed_;
  Position served_until_ = 0;
};

}  // namespace pagesim

#endif  // PAGESIM_REPLACEMENT_POLICIES_COMBINE_H_
