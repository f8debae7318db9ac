// Segmented first in, first out (FIFO), from Turner and Levy, "Segmented FIFO
// Page Replacement" (1981). The VMS operating system used it, on hardware that
// had no accessed bits.
//
// Pages overflow from a primary queue into a secondary one. There they are
// still in memory, but a reference traps to the kernel, which brings the page
// back cheaply. The victim is the oldest page of the secondary queue.
//
//     load --> [   primary   ] --> [ secondary ] --> evict
//               ^                        |
//               +------ referenced ------+
//
// With no secondary queue this is FIFO. With no primary queue it is least
// recently used (LRU).

#ifndef PAGESIM_REPLACEMENT_POLICIES_SEGMENTED_FIFO_H_
#define PAGESIM_REPLACEMENT_POLICIES_SEGMENTED_FIFO_H_

#include "replacement/containers/frame_queue.h"
#include "replacement/parameters.h"

namespace pagesim {

class SegmentedFifo {
 public:
  static constexpr Parameter kParameters[] = {
      {"percent", 25, 0, 100,
       "the percentage of the frames that form the secondary list"},
  };
  static constexpr PolicyInfo kInfo = {.name = "segmented-fifo",
                                       .sees = Sees::kEveryReference,
                                       .hooks = kOnHit,
                                       .has_finite_state = true,
                                       .parameters = kParameters};
  static constexpr PolicyDescription kDescription = {
      .summary =
          "FIFO with a second list, from which a reference rescues a page.",
      .reason = "oldest of the {line} list",
      .rule =
          "A second list has room for {percent}% of the frames, rounded down, "
          "and a first list has the rest. A page that is loaded joins the end "
          "of the first list. When that overflows, its oldest page joins the "
          "end of the second. A hit in the second list moves the page to the "
          "end of the first. The victim is the oldest page of the second list, "
          "or of the first if the second is empty."};

  explicit SegmentedFifo(const PolicySetup& setup)
      : primary_size_(setup.capacity - PercentOfFrames(setup, "percent")),
        primary_(setup),
        secondary_(setup) {}

  void OnLoad(FrameId frame) {
    primary_.PushBack(frame);
    if (primary_.size() > primary_size_)
      secondary_.PushBack(primary_.PopFirst());
  }

  void OnHit(FrameId frame) {
    if (!secondary_.Contains(frame)) return;
    secondary_.Remove(frame);
    OnLoad(frame);
  }

  FrameId ChooseVictim() { return FirstOutsideWindow(secondary_, primary_); }
  void OnEvict(FrameId frame) { QueueOf(frame).Remove(frame); }
  void OnLeaveWindow(FrameId frame) { QueueOf(frame).OnLeaveWindow(frame); }

  void Show(StateWriter& state) const {
    state.Line("secondary", secondary_);
    state.Line("primary", primary_);
  }

 private:
  FrameQueue& QueueOf(FrameId frame) {
    return primary_.Contains(frame) ? primary_ : secondary_;
  }

  size_t primary_size_;
  FrameQueue primary_;
  FrameQueue secondary_;
};

}  // namespace pagesim

#endif  // PAGESIM_REPLACEMENT_POLICIES_SEGMENTED_FIFO_H_
