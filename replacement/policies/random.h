// Random eviction, as analysed in Raghavan and Snir, "Memory versus
// Randomization in On-line Algorithms" (1989). Every page is equally likely to
// go. It keeps no state, and no pattern of references, such as a loop, makes it
// fault every time. With lookahead, it chooses among the pages outside the
// window.

#ifndef PAGESIM_REPLACEMENT_POLICIES_RANDOM_H_
#define PAGESIM_REPLACEMENT_POLICIES_RANDOM_H_

#include "replacement/frame_pool.h"
#include "replacement/policy.h"
#include "replacement/random_frames.h"

namespace pagesim {

class RandomEviction {
 public:
  static constexpr PolicyInfo kInfo = {
      .name = "random",
      .aliases = {"rand"},
      .summary = "Evicts a random page outside the window.",
      .reason = "chosen at random",
      .sees = Sees::kLoads,
      .ratio = "k without lookahead (Raghavan and Snir)",
      .is_randomised = true,
  };

  explicit RandomEviction(const PolicySetup& setup)
      : draws_(setup, 1), resident_(setup) {}

  void OnLoad(FrameId frame) { resident_.Insert(frame); }
  FrameId ChooseVictim() {
    return resident_.DrawWith(
        [&](const FramePool& pool) { return draws_.From(pool); });
  }
  void OnEvict(FrameId frame) { resident_.Erase(frame); }
  void OnLeaveWindow(FrameId frame) { resident_.OnLeaveWindow(frame); }

  void Show(StateWriter& /*state*/) const {}

 private:
  VictimDraws draws_;
  RandomFrames resident_;
};

}  // namespace pagesim

#endif  // PAGESIM_REPLACEMENT_POLICIES_RANDOM_H_
