#ifndef PAGESIM_REPLACEMENT_CONTAINERS_NEEDED_LAST_H_
#define PAGESIM_REPLACEMENT_CONTAINERS_NEEDED_LAST_H_

#include <span>

#include "base/containers/id_array.h"
#include "base/ids.h"
#include "replacement/memory/frame_table.h"
#include "replacement/policy.h"

namespace pagesim {

// MIN's rule, for a policy that works in phases. It reads the whole window.
class NeededLast {
 public:
  explicit NeededLast(const PolicySetup& setup)
      : frames_(setup.frames),
        window_(setup.window),
        seen_in_(setup.frames.size()) {}

  // Of the frames that are `eligible`, all of which must be in the window, the
  // one whose next reference is farthest.
  template <typename Eligible>
  FrameId Among(Eligible eligible) {
    ++scan_;
    FrameId last = kNoFrame;
    for (const Reference request : window_.Upcoming()) {
      const FrameId frame = frames_.FrameOf(request.page());
      if (frame == kNoFrame || seen_in_[frame] == scan_) continue;
      seen_in_[frame] = scan_;
      if (eligible(frame)) last = frame;
    }
    return last;
  }

 private:
  const FrameTable& frames_;
  WindowView window_;
  IdArray<FrameId, uint64_t> seen_in_;
  uint64_t scan_ = 0;
};

}  // namespace pagesim

#endif  // PAGESIM_REPLACEMENT_CONTAINERS_NEEDED_LAST_H_
