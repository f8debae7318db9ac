// The optimal policy, called OPT or MIN, from Belady, "A Study of Replacement
// Algorithms for a Virtual-Storage Computer" (1966): evict the page whose next
// reference is farthest away. No kernel can know that, so it serves as the
// yardstick for the others.
//
// Among pages that are never referenced again, it evicts the least recently
// used. That decides write-backs, but not faults. It always loads the faulting
// page.
//
// Each resident page is one bit, at the position of its next reference, so the
// victim is the highest bit. That takes at most six word operations, whatever
// the number of frames.

#ifndef PAGESIM_REPLACEMENT_POLICIES_OPT_H_
#define PAGESIM_REPLACEMENT_POLICIES_OPT_H_

#include <array>
#include <span>

#include "base/containers/bit_tree.h"
#include "base/containers/index_lists.h"
#include "replacement/family_setups.h"

namespace pagesim {

class Opt {
 public:
  static constexpr PolicyInfo kInfo = {.name = "opt",
                                       .sees = Sees::kFuture,
                                       .hooks = kOnReference | kOnFree,
                                       .window = WindowUse::kIgnores};
  static constexpr PolicyDescription kDescription = {
      .aliases = {"min", "optimal", "belady"},
      .summary = "Belady's MIN: evicts the page that is needed last.",
      .reason = "needed last: {next}",
      .rule =
          "The victim is the page whose next use is furthest away. Of pages "
          "that are never used again, it is the one that was used longest ago.",
      .ratio = "1"};

  explicit Opt(const FutureSetup& setup)
      : frames_(setup.frames),
        references_(setup.references),
        next_uses_(setup.next_uses),
        upcoming_(references_.size()),
        never_again_(frames_.size()) {}

  // The bit of the present reference stays set: the past is never the highest.
  void OnReference(FrameId frame, Position now) {
    const Position next_use = next_uses_.After(now);
    if (next_use == NextUses::kNever) {
      never_again_.PushBack(frame);
    } else {
      upcoming_.Insert(next_use);
      recent_[next_use % kRecent] = {static_cast<uint32_t>(next_use), frame};
    }
  }

  FrameId ChooseVictim() {
    if (!never_again_.Empty()) {
      const FrameId frame = never_again_.Front();
      never_again_.Remove(frame);
      return frame;
    }
    const Position farthest = upcoming_.Largest();
    upcoming_.Erase(farthest);
    const Recent recent = recent_[farthest % kRecent];
    return recent.next_use == farthest
               ? recent.frame
               : frames_.FrameOf(references_[farthest].page());
  }

  // A freed page is never referenced again.
  void OnFree(PageId /*page*/, FrameId frame) {
    if (frame != kNoFrame) never_again_.Remove(frame);
  }

  void OnLoad(FrameId /*frame*/) {}
  void OnEvict(FrameId /*frame*/) {}
  void OnLeaveWindow(FrameId /*frame*/) {}

  void Show(StateWriter& /*state*/) const {}

 private:
  // Most victims were referenced a moment ago. Remembering their frames spares
  // a read from far down the trace.
  struct Recent {
    uint32_t next_use = 0;
    FrameId frame = kNoFrame;
  };
  static constexpr size_t kRecent = 4096;

  const FrameTable& frames_;
  std::span<const Reference> references_;
  const NextUses& next_uses_;
  BitTree upcoming_;
  IndexLists<FrameId> never_again_;
  std::array<Recent, kRecent> recent_;
};

}  // namespace pagesim

#endif  // PAGESIM_REPLACEMENT_POLICIES_OPT_H_
