// Most frequently used (MFU), as in Silberschatz, Galvin and Gagne, "Operating
// System Concepts" (2018): evict the page with the most references since it was
// loaded. The argument for it is that a page with few references has probably
// just arrived, and its turn is still to come. It is seldom a good policy.

#ifndef PAGESIM_REPLACEMENT_POLICIES_MFU_H_
#define PAGESIM_REPLACEMENT_POLICIES_MFU_H_

#include <cstdint>

#include "replacement/containers/frame_heap.h"
#include "replacement/parameters.h"

namespace pagesim {

class Mfu {
 public:
  static constexpr Parameter kParameters[] = {kFifoTiesParameter};
  static constexpr PolicyInfo kInfo = {.name = "mfu",
                                       .sees = Sees::kEveryReference,
                                       .hooks = kOnHit,
                                       .parameters = kParameters};
  static constexpr PolicyDescription kDescription = {
      .summary = "Evicts the page with the most references since its load.",
      .reason = "most references",
      .rule =
          "The victim is the page with the most references since it was "
          "loaded, counting the one that loaded it. In a tie, it is the one "
          "that was {fifo-ties?used|loaded} longest ago."};

  explicit Mfu(const PolicySetup& setup)
      : ties_by_load_(setup.arguments.IsOn("fifo-ties")), by_count_(setup) {}

  void OnLoad(FrameId frame) {
    by_count_.Insert(frame, {kNoRequests - 1, ++time_});
  }

  // The heap lets a key rise in place, but this one falls.
  void OnHit(FrameId frame) {
    const FrameHeap::Key old = by_count_[frame];
    by_count_.Remove(frame);
    by_count_.Insert(frame,
                     {old.rank - 1, ties_by_load_ ? old.tie_break : ++time_});
  }

  FrameId ChooseVictim() { return by_count_.LeastOutsideWindow(); }
  void OnEvict(FrameId frame) { by_count_.Remove(frame); }
  void OnLeaveWindow(FrameId frame) { by_count_.OnLeaveWindow(frame); }

  void Show(StateWriter& state) const {
    state.LineBy("order", [&](FrameId frame) { return by_count_[frame]; });
    state.Column("count", [&](FrameId frame) {
      return kNoRequests - by_count_[frame].rank;
    });
  }

 private:
  // A rank counts down from here, so that the most references come first.
  static constexpr uint64_t kNoRequests = UINT64_MAX;

  bool ties_by_load_;
  FrameHeap by_count_;
  uint64_t time_ = 0;
};

}  // namespace pagesim

#endif  // PAGESIM_REPLACEMENT_POLICIES_MFU_H_
