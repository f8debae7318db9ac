// LIRS (Jiang and Zhang). Most frames hold LIR pages, those with a short
// distance between their last two requests. The few others, HIR, supply the
// victims. An HIR page that is requested while still in the recency stack
// changes places with the oldest LIR page.
//
// The paper prunes its stack so that the oldest LIR page is at the bottom. A
// page is therefore in the stack just if it was used after that one, and a time
// for each page replaces the stack. The paper's stack has no bound; by default
// we forget an evicted page after as many further evictions as there are
// frames.

#ifndef PAGESIM_REPLACEMENT_POLICIES_LIRS_H_
#define PAGESIM_REPLACEMENT_POLICIES_LIRS_H_

#include <algorithm>
#include <cstdint>

#include "replacement/frame_queue.h"
#include "replacement/policy.h"

namespace pagesim {

class Lirs {
 public:
  static constexpr Parameter kParameters[] = {
      {"hir", 1, 0, 100,
       "percent of the frames, and at least one, hold HIR pages"},
      {"history", 100, 0, 1e6,
       "evictions that a page is remembered for, in percent of the frames; 0 "
       "is for ever"},
      {"repeats", 0, 0, 1, "1 counts a request that repeats the one before"},
  };
  static constexpr PolicyInfo kInfo = {
      .name = "lirs",
      .summary = "Keeps the pages with the shortest reuse distances.",
      .reason = "oldest {line} page",
      .sees = Sees::kEveryAccess,
      .has_ghosts = true,
      .parameters = kParameters,
  };

  explicit Lirs(const PolicySetup& setup)
      : frames_(setup.frames),
        lir_size_(setup.capacity -
                  std::max<size_t>(setup.PercentOfFrames("hir"), 1)),
        history_(setup.arguments.IsOn("history")
                     ? setup.PercentOfFrames("history")
                     : UINT64_MAX),
        counts_repeats_(setup.arguments.IsOn("repeats")),
        lir_(setup),
        hir_(setup),
        last_use_(frames_.size()),
        ghosts_(frames_.pages()) {}

  void OnMiss(PageId page) {
    const Ghost ghost = ghosts_[page];
    incoming_last_use_ =
        evictions_ - ghost.eviction < history_ ? ghost.last_use : 0;
  }
  void OnLoad(FrameId frame) { Admit(frame, incoming_last_use_); }

  void OnHit(FrameId frame) {
    if (lir_.Contains(frame)) {
      lir_.MoveToBack(frame);
      last_use_[frame] = ++time_;
    } else if (counts_repeats_ || last_use_[frame] != time_) {
      hir_.Remove(frame);
      Admit(frame, last_use_[frame]);
    }
  }

  FrameId ChooseVictim() { return FirstUnshielded(hir_, lir_); }

  void OnEvict(FrameId frame) {
    (hir_.Contains(frame) ? hir_ : lir_).Remove(frame);
    ghosts_[frames_.PageIn(frame)] = {last_use_[frame], ++evictions_};
  }

  void OnFree(PageId page, FrameId frame) {
    if (frame != kNoFrame) (hir_.Contains(frame) ? hir_ : lir_).Remove(frame);
    ghosts_[page] = {};
  }

  void OnUnshield(FrameId frame) {
    lir_.OnUnshield(frame);
    hir_.OnUnshield(frame);
  }

  [[gnu::always_inline]] void CacheGhostAhead(PageId page) const {
    ghosts_.CacheAhead(page);
  }

  void Show(StateWriter& state) const {
    state.Line("HIR", hir_);
    state.Line("LIR", lir_);
  }

 private:
  struct Ghost {
    uint64_t last_use = 0;
    uint64_t eviction = 0;
  };

  void Admit(FrameId frame, uint64_t last_use) {
    if (lir_.size() < lir_size_) {
      lir_.PushBack(frame);
    } else if (lir_size_ > 0 && last_use > last_use_[lir_.First()]) {
      hir_.PushBack(lir_.PopFirst());
      lir_.PushBack(frame);
    } else {
      hir_.PushBack(frame);
    }
    last_use_[frame] = ++time_;
  }

  const FrameTable& frames_;
  size_t lir_size_;
  uint64_t history_;
  bool counts_repeats_;
  FrameQueue lir_;
  FrameQueue hir_;
  uint64_t time_ = 0;  // A last use of 0 is none.
  IdArray<FrameId, uint64_t> last_use_;
  IdArray<PageId, Ghost> ghosts_;
  uint64_t evictions_ = 0;
  uint64_t incoming_last_use_ = 0;
};

}  // namespace pagesim

#endif  // PAGESIM_REPLACEMENT_POLICIES_LIRS_H_
