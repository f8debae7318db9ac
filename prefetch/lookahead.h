#ifndef PAGESIM_PREFETCH_LOOKAHEAD_H_
#define PAGESIM_PREFETCH_LOOKAHEAD_H_

#include <array>
#include <cstdint>

namespace pagesim {

// What a lookahead of size l shows.
enum class LookaheadModel : uint8_t {
  // Besides the present reference:
  kStrong,  // As many references as it takes to name l other pages (Albers).
  kWeak,    // The next l references.
  // The longest run, from the present reference on, that:
  kNatural,   // Names at most l pages that are not in memory (Breslauer).
  kResource,  // Can be served with at most l faults (Young).
};

// In the order of the enumerators.
inline constexpr std::array kLookaheadModelNames = {"strong", "weak", "natural",
                                                    "resource"};

// How a policy uses a lookahead.
enum class WindowUse : uint8_t {
  kIgnores,
  // The window slides with each reference, and may be of any size.
  kSlides,
  // It is renewed once it is used up, at the end of a warm-up, and when the
  // policy asks. It may be of any size, and the policy chooses even if every
  // frame is in the window.
  kRenewsInPhases,
  // The window is renewed once it is used up.
  kBlocks,
  // The same, and each block's pages are loaded at its start.
  kLoadsBlocks,
  // The window slides, and its pages are loaded when the policy asks.
  kLoadsOnFault,
};

// Whether the window is a block that is renewed, and does not slide.
constexpr bool MovesInBlocks(WindowUse use) {
  return use == WindowUse::kRenewsInPhases || use == WindowUse::kBlocks ||
         use == WindowUse::kLoadsBlocks;
}
// Whether the lookahead must be below the number of frames.
constexpr bool NeedsRoomForWindow(WindowUse use) {
  return use == WindowUse::kBlocks || use == WindowUse::kLoadsBlocks ||
         use == WindowUse::kLoadsOnFault;
}

struct Lookahead {
  uint64_t size = 0;
  LookaheadModel model = LookaheadModel::kStrong;

  bool depends_on_memory() const {
    return size > 0 && (model == LookaheadModel::kNatural ||
                        model == LookaheadModel::kResource);
  }
};

}  // namespace pagesim

#endif  // PAGESIM_PREFETCH_LOOKAHEAD_H_
