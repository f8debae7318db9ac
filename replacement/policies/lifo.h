// Last in, first out (LIFO): evict the page that was loaded last. The first
// pages to arrive stay for ever, and all others share one frame. So two pages
// that take turns in that frame fault at every reference, however large memory
// is. Sleator and Tarjan point that out in "Amortized Efficiency of List Update
// and Paging Rules" (1985).

#ifndef PAGESIM_REPLACEMENT_POLICIES_LIFO_H_
#define PAGESIM_REPLACEMENT_POLICIES_LIFO_H_

#include <cstdint>

#include "replacement/containers/frame_heap.h"
#include "replacement/policy.h"

namespace pagesim {

class Lifo {
 public:
  static constexpr PolicyInfo kInfo = {
      .name = "lifo", .sees = Sees::kLoads, .has_finite_state = true};
  static constexpr PolicyDescription kDescription = {
      .summary = "Evicts the page that was loaded last.",
      .reason = "loaded last",
      .rule =
          "The victim is the page that was loaded last. A hit changes nothing.",
      .ratio = "unbounded"};

  explicit Lifo(const PolicySetup& setup) : newest_first_(setup) {}

  void OnLoad(FrameId frame) { newest_first_.Insert(frame, {--countdown_}); }
  FrameId ChooseVictim() { return newest_first_.LeastOutsideWindow(); }
  void OnEvict(FrameId frame) { newest_first_.Remove(frame); }
  void OnLeaveWindow(FrameId frame) { newest_first_.OnLeaveWindow(frame); }

  void Show(StateWriter& state) const {
    state.LineBy("order", [&](FrameId frame) { return newest_first_[frame]; });
  }

 private:
  FrameHeap newest_first_;
  uint64_t countdown_ = UINT64_MAX;
};

}  // namespace pagesim

#endif  // PAGESIM_REPLACEMENT_POLICIES_LIFO_H_
