// Least frequently used: evict the page with the fewest requests. By default a
// count starts again with each load, and the least recently used loses a tie.

#ifndef PAGESIM_REPLACEMENT_POLICIES_LFU_H_
#define PAGESIM_REPLACEMENT_POLICIES_LFU_H_

#include <cstdint>

#include "replacement/frame_heap.h"
#include "replacement/policy.h"

namespace pagesim {

class Lfu {
 public:
  static constexpr Parameter kParameters[] = {
      kFifoTiesParameter,
      {"history", 0, 0, 1, "1 keeps a page's count when it is evicted"},
  };
  static constexpr PolicyInfo kInfo = {
      .name = "lfu",
      .summary = "Evicts the page with the fewest requests.",
      .reason = "fewest requests",
      .rule =
          "The victim is the page with the fewest references {history?since it "
          "was loaded|since the start}, counting the one that loaded it. In a "
          "tie, it is the one that was {fifo-ties?used|loaded} longest ago.",
      .sees = Sees::kEveryAccess,
      .ratio = "unbounded",
      .parameters = kParameters,
  };

  explicit Lfu(const PolicySetup& setup)
      : frames_(setup.frames),
        ties_by_load_(setup.arguments.IsOn("fifo-ties")),
        has_history_(setup.arguments.IsOn("history")),
        by_count_(setup),
        history_(has_history_ ? frames_.pages() : 0) {}

  void OnLoad(FrameId frame) {
    const uint64_t earlier = has_history_ ? history_[frames_.PageIn(frame)] : 0;
    by_count_.Insert(frame, {earlier + 1, ++time_});
  }

  void OnHit(FrameId frame) {
    ++by_count_[frame].rank;
    if (!ties_by_load_) by_count_[frame].tie_break = ++time_;
  }

  FrameId ChooseVictim() { return by_count_.LeastUnshielded(); }

  void OnEvict(FrameId frame) {
    if (has_history_) history_[frames_.PageIn(frame)] = by_count_[frame].rank;
    by_count_.Remove(frame);
  }

  void OnFree(PageId page, FrameId frame) {
    if (frame != kNoFrame) by_count_.Remove(frame);
    if (has_history_) history_[page] = 0;
  }

  void OnUnshield(FrameId frame) { by_count_.OnUnshield(frame); }

  void Show(StateWriter& state) const {
    state.LineBy("order", [&](FrameId frame) { return by_count_[frame]; });
    state.Column("count", [&](FrameId frame) { return by_count_[frame].rank; });
  }

 private:
  const FrameTable& frames_;
  bool ties_by_load_;
  bool has_history_;
  FrameHeap by_count_;
  IdArray<PageId, uint64_t> history_;
  uint64_t time_ = 0;
};

}  // namespace pagesim

#endif  // PAGESIM_REPLACEMENT_POLICIES_LFU_H_
