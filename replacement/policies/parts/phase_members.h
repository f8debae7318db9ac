#ifndef PAGESIM_REPLACEMENT_POLICIES_PARTS_PHASE_MEMBERS_H_
#define PAGESIM_REPLACEMENT_POLICIES_PARTS_PHASE_MEMBERS_H_

#include <cstdint>

#include "replacement/containers/outside_frames.h"
#include "replacement/family_setups.h"

namespace pagesim {

// The frames that a policy with predictions unmarks when a phase starts. By
// definition those are all of them. But with prefetching and a window nearly as
// large as memory, a phase lasts only a few loads. A page in the window will
// then be marked again before it can go, so it may as well stay marked.
//
// That changes how many random numbers the policy's draws use up, and a seed
// must always give the same results. So it is done only where no draw can have
// two pages to choose from:
//
// - With true predictions, a victim comes back only after the other unmarked
//   pages that were outside the window.
// - A phase has at most one victim more than there are frames outside the
//   window. The policy does not draw for its first `trusted_victims`.
class PhaseMembers {
 public:
  PhaseMembers(const PredictionSetup& setup, uint64_t trusted_victims)
      : frames_(setup.frames),
        present_(setup.present),
        outside_(setup),
        spares_window_(setup.window.least_resident() > 0 &&
                       (setup.next_use.is_exact() ||
                        frames_.size() <
                            setup.window.least_resident() + trusted_victims)) {}

  // The policy calls this in OnLoad and in OnLeaveWindow.
  void Reconsider(FrameId frame) {
    if (spares_window_) outside_.Reconsider(frame);
  }

  void ForEach(auto visit) {
    if (!spares_window_) return frames_.ForEachResident(visit);
    outside_.ForEachInRow(0, visit);
    // The present page may have had its last use in the window.
    if (const FrameId frame = frames_.FrameOf(present_.page());
        frame != kNoFrame)
      visit(frame);
  }

 private:
  const FrameTable& frames_;
  const Reference& present_;
  OutsideFrames outside_;
  bool spares_window_;
};

}  // namespace pagesim

#endif  // PAGESIM_REPLACEMENT_POLICIES_PARTS_PHASE_MEMBERS_H_
