// LIRS, the low inter-reference recency set, from Jiang and Zhang, "LIRS: An
// Efficient Low Inter-reference Recency Set Replacement Policy to Improve
// Buffer Cache Performance" (2002).
//
// Least recently used (LRU) keeps a page because it was used a moment ago, even
// if that was its only use. So one long scan pushes every useful page out. LIRS
// looks at the gap between a page's last *two* references instead. The number
// of other distinct pages in that gap is the page's *inter-reference recency*.
// A page with a short gap is likely to come back soon. A page that has been
// used only once has no gap yet, and counts as having an endless one.
//
// - Pages with a *low* inter-reference recency are called LIR. They fill nearly
//   all of memory (by default 99%, with at least one frame left over), and are
//   kept in order of last use.
// - Pages with a *high* one are called HIR. A few of them wait in a queue in
//   the remaining frames, and the victim is always the one at its front. The
//   others have been evicted, and LIRS remembers only when they were last used.
//
//                   oldest                          newest
//     LIR pages   [ a    b    c    d    e    f    g    h ] <-- a hit on LIR
//                   |                                  ^
//           demoted +------+                           | promoted
//                          v                           |
//     evict <-- [ x    y     ]  HIR pages  ------------+
//                          ^
//                          +-- a new page, or an HIR page that is not promoted
//
// When an HIR page is referenced, resident or not, LIRS asks one question: was
// its previous use later than the last use of the oldest LIR page? If so, the
// gap that it has just closed is shorter than the gap that the LIR page is
// still in. The two change places. If not, the page stays HIR, and goes to the
// back of the queue. A reference to the same page as the one just before is
// ignored, unless `repeats` is 1.
//
// Take 3 frames, of which 2 are for LIR pages, and the references a b c d c.
// The pages a and b fill the LIR frames. c becomes HIR, and d evicts it. When c
// returns, it evicts d. Its previous use, at time 3, is later than a's last
// use, at time 1. So c becomes LIR, and a becomes HIR and the next victim. A
// scan of new pages would pass through the one HIR frame, and leave b and c
// alone.
//
// The paper answers the question with a stack of pages in order of last use,
// which it cuts off below the oldest LIR page. A page is in that stack if and
// only if it was used after that page, so we keep a time for each page instead.
// The paper's stack has no bound. By default we forget an evicted page after as
// many further evictions as there are frames.

#ifndef PAGESIM_REPLACEMENT_POLICIES_LIRS_H_
#define PAGESIM_REPLACEMENT_POLICIES_LIRS_H_

#include <algorithm>
#include <cstdint>

#include "replacement/containers/frame_queue.h"
#include "replacement/parameters.h"

namespace pagesim {

class Lirs {
 public:
  static constexpr Parameter kParameters[] = {
      {"hir", 1, 0, 100,
       "the percentage of the frames (at least one) for pages with a high "
       "inter-reference recency (HIR)"},
      {"history", 100, 0, 1e6,
       "evictions that a page is remembered for, in percent of the frames; 0 "
       "is for ever"},
      {"repeats", 0, 0, 1, "1 counts a reference that repeats the one before"},
  };
  static constexpr PolicyInfo kInfo = {.name = "lirs",
                                       .sees = Sees::kEveryReference,
                                       .hooks = kOnHit | kOnMiss | kOnFree,
                                       .parameters = kParameters};
  static constexpr PolicyDescription kDescription = {
      .summary = "Keeps the pages with the shortest reuse distances.",
      .reason = "oldest {line} page"};

  explicit Lirs(const PolicySetup& setup)
      : frames_(setup.frames),
        lir_size_(setup.capacity -
                  std::max<size_t>(PercentOfFrames(setup, "hir"), 1)),
        history_(setup.arguments.IsOn("history")
                     ? PercentOfFrames(setup, "history")
                     : UINT64_MAX),
        counts_repeats_(setup.arguments.IsOn("repeats")),
        lir_(setup),
        hir_(setup),
        last_use_(frames_.size()),
        ghosts_(frames_.pages()) {}

  // This comes before the eviction, which could make the page too old to
  // remember.
  void OnMiss(PageId page) {
    const Ghost ghost = ghosts_[page];
    incoming_last_use_ =
        evictions_ - ghost.eviction < history_ ? ghost.last_use : 0;
  }
  void OnLoad(FrameId frame) { Admit(frame, incoming_last_use_); }

  // A reference that repeats the one before has a gap of 0, and says nothing
  // about reuse. By default it promotes no page.
  void OnHit(FrameId frame) {
    if (lir_.Contains(frame)) {
      lir_.MoveToBack(frame);
      last_use_[frame] = ++time_;
    } else if (counts_repeats_ || last_use_[frame] != time_) {
      hir_.Remove(frame);
      Admit(frame, last_use_[frame]);
    }
  }

  // An LIR page goes only if lookahead protects every HIR page.
  FrameId ChooseVictim() { return FirstOutsideWindow(hir_, lir_); }

  void OnEvict(FrameId frame) {
    (hir_.Contains(frame) ? hir_ : lir_).Remove(frame);
    ghosts_[frames_.PageIn(frame)] = {last_use_[frame], ++evictions_};
  }

  void OnFree(PageId page, FrameId frame) {
    if (frame != kNoFrame) (hir_.Contains(frame) ? hir_ : lir_).Remove(frame);
    ghosts_[page] = {};
  }

  void OnLeaveWindow(FrameId frame) {
    lir_.OnLeaveWindow(frame);
    hir_.OnLeaveWindow(frame);
  }

  [[gnu::always_inline]] void CacheGhostAhead(PageId page) const {
    ghosts_.CacheAhead(page);
  }

  void Show(StateWriter& state) const {
    state.Line("HIR", hir_);
    state.Line("LIR", lir_);
  }

 private:
  // What is remembered of an evicted page.
  struct Ghost {
    uint64_t last_use = 0;
    uint64_t eviction = 0;  // The value of evictions_ when it went.
  };

  // Makes a page that has just been referenced LIR or HIR, given its previous
  // use. The first pages become LIR without this test, until those frames are
  // full.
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
