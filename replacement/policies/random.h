// RANDOM (Raghavan and Snir): evict a page chosen uniformly at random. With
// lookahead, the choice is uniform among the pages outside the window.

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
  void OnUnshield(FrameId frame) { resident_.OnUnshield(frame); }

  void Show(StateWriter& /*state*/) const {}

 private:
  VictimDraws draws_;
  RandomFrames resident_;
};

}  // namespace pagesim

#endif  // PAGESIM_REPLACEMENT_POLICIES_RANDOM_H_
