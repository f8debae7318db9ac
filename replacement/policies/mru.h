// Most recently used: evict the page whose last request is the newest. It suits
// a loop that is larger than memory, where LRU faults on every request.
//
// The frames form a stack. A shielded frame on top moves to a heap, so that it
// is not passed over at every fault.

#ifndef PAGESIM_REPLACEMENT_POLICIES_MRU_H_
#define PAGESIM_REPLACEMENT_POLICIES_MRU_H_

#include <cstdint>

#include "base/index_lists.h"
#include "replacement/frame_heap.h"
#include "replacement/policy.h"

namespace pagesim {

class Mru {
 public:
  static constexpr PolicyInfo kInfo = {
      .name = "mru",
      .summary = "Evicts the most recently used page.",
      .reason = "most recently used, at {used}",
      .rule = "The victim is the page that was used last.",
      .sees = Sees::kEveryAccess,
      .ratio = "unbounded",
      .has_finite_state = true,
  };

  explicit Mru(const PolicySetup& setup)
      : shield_(setup.shield), stack_(setup.frames.size()), passed_(setup) {}

  void OnLoad(FrameId frame) {
    stack_.PushBack(frame);
    passed_[frame] = {--countdown_};
  }

  void OnHit(FrameId frame) {
    OnEvict(frame);
    OnLoad(frame);
  }

  FrameId ChooseVictim() {
    while (!stack_.Empty() && shield_.Covers(stack_.Back())) {
      const FrameId frame = stack_.Back();
      stack_.Remove(frame);
      passed_.Insert(frame, passed_[frame]);
    }
    const FrameId passed = passed_.LeastUnshielded();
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

  void OnUnshield(FrameId frame) { passed_.OnUnshield(frame); }

  void Show(StateWriter& state) const {
    state.LineBy("order", [&](FrameId frame) { return passed_[frame]; });
  }

 private:
  Shield shield_;
  IndexLists<FrameId> stack_;
  FrameHeap passed_;  // Every frame has a key, and the newest has the least.
  uint64_t countdown_ = UINT64_MAX;
};

}  // namespace pagesim

#endif  // PAGESIM_REPLACEMENT_POLICIES_MRU_H_
