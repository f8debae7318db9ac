// S3-FIFO, from Yang, Zhang, Qiu, Yue and Rashmi, "FIFO Queues Are All You Need
// for Cache Eviction" (2023). The name stands for a simple, scalable policy
// with three static first-in, first-out (FIFO) queues.
//
// Most pages are used only once, so it pays to evict a new page quickly. A new
// page enters a small queue. If it reaches the front with too few hits, it is
// evicted, and a ghost queue remembers it. Otherwise it moves to the main
// queue, and so does a page that faults while it is remembered.
//
//     new page --> [ small ] --few hits: evict--> [ ghost, no frames ]
//                      | enough hits                    | fault
//                      v                                |
//              +-> [        main        ] <-------------+
//              |                       |
//              +--- spends one hit ----+--no hit left--> evict
//
// A page counts its hits, up to three. In the main queue, each of them buys one
// more round.

#ifndef PAGESIM_REPLACEMENT_POLICIES_S3_FIFO_H_
#define PAGESIM_REPLACEMENT_POLICIES_S3_FIFO_H_

#include <algorithm>
#include <cstdint>

#include "replacement/containers/frame_queue.h"
#include "replacement/containers/ghost_queue.h"
#include "replacement/parameters.h"

namespace pagesim {

class S3Fifo {
 public:
  static constexpr Parameter kParameters[] = {
      {"small", 10, 0, 100,
       "the percentage of the frames (at least one) in the small FIFO"},
      {"ghost", 90, 0, 400, "pages remembered, in percent of the frames"},
      {"threshold", 2, 1, 3,
       "hits that move a page from the small FIFO to the main one"},
      {"stay", 0, 0, 1,
       "1 keeps to the small FIFO until it yields a victim, as libCacheSim "
       "does"},
  };
  static constexpr PolicyInfo kInfo = {.name = "s3-fifo",
                                       .sees = Sees::kEveryReference,
                                       .hooks = kOnHit | kOnMiss | kOnFree,
                                       .needs = OfHits::kThreeUses,
                                       .has_finite_state = true,
                                       .parameters = kParameters};
  static constexpr PolicyDescription kDescription = {
      .summary = "A small FIFO filters out pages that are seldom used.",
      .reason = "reached the front of a FIFO with too few hits"};

  explicit S3Fifo(const PolicySetup& setup)
      : frames_(setup.frames),
        small_size_(std::max<size_t>(PercentOfFrames(setup, "small"), 1)),
        ghost_size_(PercentOfFrames(setup, "ghost")),
        threshold_(setup.arguments.Whole("threshold")),
        stays_(setup.arguments.IsOn("stay")),
        small_(setup),
        main_(setup),
        ghosts_(frames_.pages(), ghost_size_ + 1),
        hits_(frames_.size()) {}

  void OnMiss(PageId page) { is_returning_ = ghosts_.Remove(page); }

  void OnLoad(FrameId frame) {
    hits_[frame] = 0;
    (is_returning_ ? main_ : small_).PushBack(frame);
  }

  void OnHit(FrameId frame) {
    hits_[frame] = std::min(static_cast<uint16_t>(hits_[frame] + 1), kMostHits);
  }

  FrameId ChooseVictim() {
    const bool keeps_to_small = stays_ && small_.size() >= small_size_;
    while (true) {
      const FrameId frame = keeps_to_small || small_.size() >= small_size_
                                ? FirstOutsideWindow(small_, main_)
                                : FirstOutsideWindow(main_, small_);
      if (small_.Contains(frame)) {
        if (hits_[frame] < threshold_) return frame;
        hits_[frame] = 0;
        small_.Remove(frame);
        main_.PushBack(frame);
      } else {
        if (hits_[frame] == 0) return frame;
        --hits_[frame];
        main_.MoveToBack(frame);
      }
    }
  }

  void OnEvict(FrameId frame) {
    if (!small_.Contains(frame)) return main_.Remove(frame);
    small_.Remove(frame);
    ghosts_.PushBack(frames_.PageIn(frame));
    ghosts_.TrimTo(ghost_size_);
  }

  void OnFree(PageId page, FrameId frame) {
    if (frame != kNoFrame)
      (small_.Contains(frame) ? small_ : main_).Remove(frame);
    ghosts_.Remove(page);
  }

  void OnLeaveWindow(FrameId frame) {
    small_.OnLeaveWindow(frame);
    main_.OnLeaveWindow(frame);
  }

  [[gnu::always_inline]] void CacheGhostAhead(PageId page) const {
    ghosts_.CacheAhead(page);
  }

  [[gnu::always_inline]] void CacheHitAhead(FrameId frame) const {
    hits_.CacheAhead(frame);
  }
  [[gnu::always_inline]] void CacheVictimAhead(FrameId frame) const {
    hits_.CacheAhead(frame);
    small_.CacheAhead(frame);
  }

  void Show(StateWriter& state) const {
    state.Line("small", small_);
    state.Line("main", main_);
    state.Line("ghosts", ghosts_);
    state.Column("hits", [&](FrameId frame) { return hits_[frame]; });
  }

 private:
  static constexpr uint16_t kMostHits = 3;

  const FrameTable& frames_;
  size_t small_size_;
  size_t ghost_size_;
  size_t threshold_;
  bool stays_;
  FrameQueue small_;
  FrameQueue main_;
  GhostQueue ghosts_;
  IdArray<FrameId, uint16_t> hits_;
  bool is_returning_ = false;
};

}  // namespace pagesim

#endif  // PAGESIM_REPLACEMENT_POLICIES_S3_FIFO_H_
