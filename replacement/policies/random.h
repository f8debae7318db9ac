// RANDOM (Raghavan and Snir): evict a page chosen uniformly at random. With
// lookahead, the choice is uniform among the pages outside the window.

#ifndef PAGESIM_REPLACEMENT_POLICIES_RANDOM_H_
#define PAGESIM_REPLACEMENT_POLICIES_RANDOM_H_

#include "base/bit_tree.h"
#include "base/random.h"
#include "replacement/frame_pool.h"
#include "replacement/policy.h"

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
      : shield_(setup.shield),
        draws_(setup, 1),
        candidates_(setup.frames.size()),
        unshielded_(setup.frames.size()) {}

  void OnLoad(FrameId frame) { candidates_.Insert(frame); }

  // Every unshielded frame is a candidate, so drawing until one comes up is
  // uniform among them.
  FrameId ChooseVictim() {
    while (!unshielded_.Empty())
      Readmit(static_cast<FrameId>(unshielded_.Largest()));
    while (true) {
      const FrameId frame = draws_.From(candidates_);
      if (!shield_.Covers(frame)) return frame;
      candidates_.Erase(frame);
      shield_.Watch(frame);
    }
  }

  void OnEvict(FrameId frame) {
    candidates_.Erase(frame);
    unshielded_.Erase(Index(frame));
  }

  void OnUnshield(FrameId frame) { unshielded_.Insert(Index(frame)); }

  void Show(StateWriter& /*state*/) const {}

 private:
  // Frames come back only at a fault, and in a fixed order. So the draws depend
  // on what the window holds, and not on when it moved.
  void Readmit(FrameId frame) {
    unshielded_.Erase(Index(frame));
    if (shield_.Covers(frame)) {
      shield_.Watch(frame);
    } else {
      candidates_.Insert(frame);
    }
  }

  Shield shield_;
  VictimDraws draws_;
  FramePool candidates_;
  BitTree unshielded_;  // Since the last fault.
};

}  // namespace pagesim

#endif  // PAGESIM_REPLACEMENT_POLICIES_RANDOM_H_
