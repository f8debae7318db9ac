// Enhanced second chance, as in Silberschatz, Galvin and Gagne, "Operating
// System Concepts" (2018). It is the CLOCK of clock.h, but it also reads the
// dirty bit, because a clean victim needs no write-back. Call a page idle if
// its accessed bit is clear. The hand repeats two laps until one finds a
// victim:
//
//     1. look for a page that is idle and clean, and change nothing;
//     2. look for any idle page, and clear each accessed bit on the way.
//
// Unlike nru.h it has no timer: only the hand clears bits.
//
// The first lap would read every frame at most faults. But a page can become
// idle only when the hand clears its bit, so that lap visits just the frames
// that were cleared or loaded since it last ruled them out.

#ifndef PAGESIM_REPLACEMENT_POLICIES_ENHANCED_SECOND_CHANCE_H_
#define PAGESIM_REPLACEMENT_POLICIES_ENHANCED_SECOND_CHANCE_H_

#include <cstddef>

#include "base/containers/bit_tree.h"
#include "replacement/containers/clock_hand.h"
#include "replacement/parameters.h"

namespace pagesim {

class EnhancedSecondChance {
 public:
  static constexpr Parameter kParameters[] = {kLoadBitParameter};
  static constexpr PolicyInfo kInfo = {.name = "enhanced-second-chance",
                                       .sees = Sees::kBits,
                                       .hooks = kOnChange,
                                       .has_finite_state = true,
                                       .parameters = kParameters};
  static constexpr PolicyDescription kDescription = {
      .aliases = {"esc"},
      .summary = "CLOCK that prefers a clean page to a dirty one.",
      .reason = "the first from the hand that is clean and not accessed",
      .reason_if_dirty =
          "the first from the hand that is not accessed, as no such page is "
          "clean",
      .rule =
          "Each hit sets a page's accessed bit, and a page is loaded with its "
          "bit {load-bit?clear|set}. A write also sets the dirty bit. A hand "
          "starts at frame 0. It first goes once round, changing nothing, to "
          "find a page that is clean and not accessed. Failing that, it goes "
          "once round to find any page that is not accessed, and clears each "
          "accessed bit that it passes. It repeats the two until it has a "
          "victim, and stops one frame past that."};

  explicit EnhancedSecondChance(const PolicySetup& setup)
      : bits_(setup.bits),
        window_(setup.window),
        load_bit_(setup.arguments.IsOn("load-bit")),
        frames_(setup.frames.size()),
        filled_(frames_),
        maybe_idle_and_clean_(frames_) {}

  void OnLoad(FrameId frame) {
    if (!load_bit_) bits_.ClearAccessed(frame);
    OnLeaveWindow(frame);
  }

  // It may have been cleaned.
  void OnChange(FrameId frame, PageChange /*change*/) { OnLeaveWindow(frame); }

  FrameId ChooseVictim() {
    size_t victim = BitTree::kNone;
    while (victim == BitTree::kNone) {
      victim = FindIdleAndClean();
      if (victim == BitTree::kNone) victim = FindIdleOrClearAll();
    }
    hand_ = victim + 1;
    return static_cast<FrameId>(victim);
  }

  void OnEvict(FrameId frame) {
    filled_.Erase(Index(frame));
    maybe_idle_and_clean_.Erase(Index(frame));
  }
  void OnLeaveWindow(FrameId frame) {
    filled_.Insert(Index(frame));
    maybe_idle_and_clean_.Insert(Index(frame));
  }

  void Show(StateWriter& state) const {
    state.Hand(static_cast<FrameId>(hand_ % frames_));
  }

 private:
  size_t FindIdleAndClean() {
    while (true) {
      const size_t place =
          NextOutsideWindow(maybe_idle_and_clean_, hand_, window_);
      const auto frame = static_cast<FrameId>(place);
      if (place == BitTree::kNone ||
          (!bits_.IsAccessed(frame) && !bits_.IsDirty(frame)))
        return place;
      maybe_idle_and_clean_.Erase(place);
    }
  }

  size_t FindIdleOrClearAll() {
    const size_t first = NextOutsideWindow(filled_, hand_, window_);
    size_t place = first;
    do {
      const auto frame = static_cast<FrameId>(place);
      if (!bits_.TakeAccessed(frame)) return place;
      bits_.GiveSecondChance(frame);
      maybe_idle_and_clean_.Insert(place);
      place = NextOutsideWindow(filled_, place + 1, window_);
    } while (place != first);
    return BitTree::kNone;
  }

  FrameBits bits_;
  WindowView window_;
  bool load_bit_;
  size_t frames_;
  // A frame in the window leaves these two until it leaves the window.
  BitTree filled_;
  BitTree maybe_idle_and_clean_;
  size_t hand_ = 0;
};

}  // namespace pagesim

#endif  // PAGESIM_REPLACEMENT_POLICIES_ENHANCED_SECOND_CHANCE_H_
