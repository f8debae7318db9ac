// Most recently used (MRU): evict the page whose last reference is the newest.
// It suits a loop that is larger than memory, where least recently used (LRU)
// faults at every reference. Chou and DeWitt use it for such loops in "An
// Evaluation of Buffer Management Strategies for Relational Database Systems"
// (1985).
//
// The frames form a stack. If the top frame is in the window, it moves to a
// heap, so that it is not passed over at every fault.

#ifndef PAGESIM_REPLACEMENT_POLICIES_MRU_H_
#define PAGESIM_REPLACEMENT_POLICIES_MRU_H_

#include <cstdint>

#include "base/containers/index_lists.h"
#include "replacement/containers/frame_heap.h"
#include "replacement/policy.h"

namespace pagesim {

class Mru {
 public:
  static constexpr PolicyInfo kInfo = {.name = "mru",
                                       .sees = Sees::kEveryReference,
                                       .hooks = kOnHit,
                                       .needs = OfHits::kLastUses,
                                       .has_finite_state = true};
  static constexpr PolicyDescription kDescription = {
      .summary = "Evicts the most recently used page.",
      .reason = "most recently used, at {used}",
      .rule = "The victim is the page that was used last.",
      .ratio = "unbounded"};

  explicit Mru(const PolicySetup& setup)
      : window_(setup.window), stack_(setup.frames.size()), passed_(setup) {}

  void OnLoad(FrameId frame) {
    stack_.PushBack(frame);
    passed_[frame] = {--countdown_};
  }

  void OnHit(FrameId frame) {
    OnEvict(frame);
    OnLoad(frame);
  }

  FrameId ChooseVictim() {
    while (!stack_.Empty() && window_.Covers(stack_.Back())) {
      const FrameId frame = stack_.Back();
      stack_.Remove(frame);
      passed_.Insert(frame, passed_[frame]);
    }
    const FrameId passed = passed_.LeastOutsideWindow();
    if (passed == kNoFrame) return stack_.Back();
    return stack_.Empty() || passed_[passed] < passed_[stack_.Back()]
               ? passed
               : stack_.Back();
  }

  void OnEvict(FrameId frame) {
    if (stack_.Contains(frame)) {
      stack_.Remove(frame);
    } else {
      passed_.Remove(frame);
    }
  }

  void OnLeaveWindow(FrameId frame) { passed_.OnLeaveWindow(frame); }

  void Show(StateWriter& state) const {
    state.LineBy("order", [&](FrameId frame) { return passed_[frame]; });
  }

 private:
  WindowView window_;
  IndexLists<FrameId> stack_;
  FrameHeap passed_;  // Every frame has a key, and the newest has the least.
  uint64_t countdown_ = UINT64_MAX;
};

}  // namespace pagesim

#endif  // PAGESIM_REPLACEMENT_POLICIES_MRU_H_
