// LRU-K, from O'Neil, O'Neil and Weikum, "The LRU-K Page Replacement Algorithm
// for Database Disk Buffering" (1993). Least recently used (LRU) judges a page
// by its latest reference, and so cannot tell a popular page from one that a
// scan has just touched. LRU-K judges it by its Kth latest. A page with fewer
// than K references goes first.
//
// As in the paper, a page keeps its times when it is evicted. The paper drops
// them after a while, and can count a burst of references as one. We do
// neither.

#ifndef PAGESIM_REPLACEMENT_POLICIES_LRU_K_H_
#define PAGESIM_REPLACEMENT_POLICIES_LRU_K_H_

#include <algorithm>
#include <cstdint>
#include <span>

#include "base/containers/large_vector.h"
#include "replacement/containers/frame_heap.h"
#include "replacement/policy.h"

namespace pagesim {

class LruK {
 public:
  static constexpr Parameter kParameters[] = {
      {"k", 2, 1, 16,
       "how many of a page's references are remembered; 1 is LRU"},
      {"history", 1, 0, 1, "1 keeps a page's times when it is evicted"},
      {"fifo-ties", 0, 0, 1,
       "of pages with fewer than k references, 1 evicts by the first "
       "reference, 0 "
       "by the last"},
  };
  static constexpr PolicyInfo kInfo = {.name = "lru-k",
                                       .sees = Sees::kEveryReference,
                                       .hooks = kOnHit | kOnFree,
                                       .parameters = kParameters};
  static constexpr PolicyDescription kDescription = {
      .summary = "Evicts the page whose kth latest reference is the oldest.",
      .reason =
          "it has fewer than k references, or else the oldest kth latest one",
      .rule =
          "Each page remembers the times of its last {k} references, and "
          "{history?forgets them|keeps them} when it is evicted. Pages that "
          "have fewer go first, and of those the one whose "
          "{fifo-ties?last|first} reference is the oldest. If there is none, "
          "the victim is the page with the oldest remembered time."};

  explicit LruK(const PolicySetup& setup)
      : frames_(setup.frames),
        k_(setup.arguments.Whole("k")),
        has_history_(setup.arguments.IsOn("history")),
        ties_by_first_(setup.arguments.IsOn("fifo-ties")),
        times_(k_ * (has_history_ ? frames_.pages() : frames_.size())),
        by_kth_latest_(setup) {}

  void OnLoad(FrameId frame) {
    if (!has_history_) std::ranges::fill(TimesOf(frame), kNever);
    by_kth_latest_.Insert(frame, RecordRequest(frame));
  }
  void OnHit(FrameId frame) { by_kth_latest_[frame] = RecordRequest(frame); }

  FrameId ChooseVictim() { return by_kth_latest_.LeastOutsideWindow(); }
  void OnEvict(FrameId frame) { by_kth_latest_.Remove(frame); }
  void OnLeaveWindow(FrameId frame) { by_kth_latest_.OnLeaveWindow(frame); }

  void OnFree(PageId page, FrameId frame) {
    if (frame != kNoFrame) OnEvict(frame);
    if (has_history_) std::ranges::fill(Row(Index(page)), kNever);
  }

  void Show(StateWriter& state) const {
    state.LineBy("order", [&](FrameId frame) { return by_kth_latest_[frame]; });
    state.Column("kth latest",
                 [&](FrameId frame) { return by_kth_latest_[frame].rank; });
  }

 private:
  static constexpr uint64_t kNever = 0;

  std::span<uint64_t> Row(size_t row) { return {&times_[row * k_], k_}; }
  // The latest comes first.
  std::span<uint64_t> TimesOf(FrameId frame) {
    return Row(has_history_ ? Index(frames_.PageIn(frame)) : Index(frame));
  }

  // Returns the page's new key, which is never below its old one.
  FrameHeap::Key RecordRequest(FrameId frame) {
    const std::span<uint64_t> times = TimesOf(frame);
    uint64_t moved = ++time_;
    uint64_t first = moved;
    for (uint64_t& time : times) {
      std::swap(time, moved);
      if (time != kNever) first = time;
    }
    return {times.back(), ties_by_first_ ? first : time_};
  }

  const FrameTable& frames_;
  size_t k_;
  bool has_history_;
  bool ties_by_first_;
  LargeVector<uint64_t>
      times_;  // k for each page, or without history for each frame.
  FrameHeap by_kth_latest_;
  uint64_t time_ = 0;
};

}  // namespace pagesim

#endif  // PAGESIM_REPLACEMENT_POLICIES_LRU_K_H_
