// Least frequently used (LFU), as in Silberschatz, Galvin and Gagne, "Operating
// System Concepts" (2018): evict the page with the fewest references. It suits
// pages whose popularity never changes. Its weakness is a page that was once
// popular, whose high count keeps it in memory long after its last use.
//
// By default a count starts again with each load, and a tie goes against the
// least recently used page.

#ifndef PAGESIM_REPLACEMENT_POLICIES_LFU_H_
#define PAGESIM_REPLACEMENT_POLICIES_LFU_H_

#include <cstdint>

#include "replacement/containers/frame_heap.h"
#include "replacement/parameters.h"

namespace pagesim {

class Lfu {
 public:
  static constexpr Parameter kParameters[] = {
      kFifoTiesParameter,
      {"history", 0, 0, 1, "1 keeps a page's count when it is evicted"},
  };
  static constexpr PolicyInfo kInfo = {.name = "lfu",
                                       .sees = Sees::kEveryReference,
                                       .hooks = kOnHit | kOnFree,
                                       .parameters = kParameters};
  static constexpr PolicyDescription kDescription = {
      .summary = "Evicts the page with the fewest references.",
      .reason = "fewest references",
      .rule =
          "The victim is the page with the fewest references {history?since it "
          "was loaded|since the start}, counting the one that loaded it. In a "
          "tie, it is the one that was {fifo-ties?used|loaded} longest ago.",
      .ratio = "unbounded"};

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

  FrameId ChooseVictim() { return by_count_.LeastOutsideWindow(); }

  void OnEvict(FrameId frame) {
    if (has_history_) history_[frames_.PageIn(frame)] = by_count_[frame].rank;
    by_count_.Remove(frame);
  }

  void OnFree(PageId page, FrameId frame) {
    if (frame != kNoFrame) by_count_.Remove(frame);
    if (has_history_) history_[page] = 0;
  }

  void OnLeaveWindow(FrameId frame) { by_count_.OnLeaveWindow(frame); }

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
