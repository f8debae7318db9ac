// 2Q (two queues), from Johnson and Shasha, "2Q: A Low Overhead High
// Performance Buffer Management Replacement Algorithm" (1994). This is the
// paper's full version.
//
// A page is often used several times in a burst, and then never again. So 2Q
// trusts only a page that comes back after a pause. A new page waits in A1in, a
// first-in, first-out queue in which hits do not count. Once it is evicted from
// there, A1out remembers it. If it faults while it is remembered, it joins the
// main list, Am, which is in order of last use. A scan therefore never
// displaces the pages of Am.
//
//     new page --> [ A1in ] --evict--> [ A1out, no frames ] --> forgotten
//                                             | fault
//                                             v
//                                hit --> [    Am    ] --evict--> forgotten
//
// The victim comes from A1in if that is above its size, and otherwise from Am.

#ifndef PAGESIM_REPLACEMENT_POLICIES_TWO_QUEUE_H_
#define PAGESIM_REPLACEMENT_POLICIES_TWO_QUEUE_H_

#include "replacement/containers/frame_queue.h"
#include "replacement/containers/ghost_queue.h"
#include "replacement/parameters.h"

namespace pagesim {

class TwoQueue {
 public:
  static constexpr Parameter kParameters[] = {
      {"in", 25, 0, 100, "percent of the frames that A1in may keep"},
      {"out", 50, 0, 400,
       "pages that A1out remembers, in percent of the frames"},
  };
  static constexpr PolicyInfo kInfo = {.name = "2q",
                                       .sees = Sees::kEveryReference,
                                       .hooks = kOnHit | kOnMiss | kOnFree,
                                       .needs = OfHits::kLastUses,
                                       .has_finite_state = true,
                                       .parameters = kParameters};
  static constexpr PolicyDescription kDescription = {
      .summary = "LRU for pages that return soon after passing through a FIFO.",
      .reason = "oldest of {line}"};

  explicit TwoQueue(const PolicySetup& setup)
      : frames_(setup.frames),
        in_size_(PercentOfFrames(setup, "in")),
        out_size_(PercentOfFrames(setup, "out")),
        in_(setup),
        main_(setup, FrameQueue::Hits::kAlwaysMove),
        out_(frames_.pages(), out_size_ + 1) {}

  void OnMiss(PageId page) { is_returning_ = out_.Remove(page); }
  void OnLoad(FrameId frame) { (is_returning_ ? main_ : in_).PushBack(frame); }

  void OnHit(FrameId frame) {
    if (main_.Contains(frame)) main_.MoveToBack(frame);
  }

  FrameId ChooseVictim() {
    return in_.size() > in_size_ ? FirstOutsideWindow(in_, main_)
                                 : FirstOutsideWindow(main_, in_);
  }

  void OnEvict(FrameId frame) {
    if (main_.Contains(frame)) return main_.Remove(frame);
    in_.Remove(frame);
    out_.PushBack(frames_.PageIn(frame));
    out_.TrimTo(out_size_);
  }

  void OnFree(PageId page, FrameId frame) {
    if (frame != kNoFrame) (main_.Contains(frame) ? main_ : in_).Remove(frame);
    out_.Remove(page);
  }

  void OnLeaveWindow(FrameId frame) {
    in_.OnLeaveWindow(frame);
    main_.OnLeaveWindow(frame);
  }

  [[gnu::always_inline]] void CacheGhostAhead(PageId page) const {
    out_.CacheAhead(page);
  }

  void Show(StateWriter& state) const {
    state.Line("A1in", in_);
    state.Line("Am", main_);
    state.Line("A1out", out_);
  }

 private:
  const FrameTable& frames_;
  size_t in_size_;
  size_t out_size_;
  FrameQueue in_;
  FrameQueue main_;
  GhostQueue out_;
  bool is_returning_ = false;
};

}  // namespace pagesim

#endif  // PAGESIM_REPLACEMENT_POLICIES_TWO_QUEUE_H_
