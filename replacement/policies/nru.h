// Not recently used (NRU), as in Tanenbaum and Bos, "Modern Operating Systems"
// (2015). A timer tick clears the accessed bits, so they tell which pages were
// used lately. NRU prefers an idle page to a busy one, and then a clean page to
// a dirty one. A page's *class* is twice its accessed bit plus its dirty bit.
// The victim is the first page of the lowest class, counting from a hand.
//
// The textbook scans every frame at a fault. But between ticks a class can only
// rise, so we keep each frame under the class that it last had, and read its
// bits again only when it would be the victim.

#ifndef PAGESIM_REPLACEMENT_POLICIES_NRU_H_
#define PAGESIM_REPLACEMENT_POLICIES_NRU_H_

#include <cstdint>
#include <vector>

#include "replacement/containers/clock_hand.h"
#include "replacement/parameters.h"

namespace pagesim {

class Nru {
 public:
  static constexpr Parameter kParameters[] = {kTickParameter};
  static constexpr PolicyInfo kInfo = {.name = "nru",
                                       .sees = Sees::kBits,
                                       .hooks = kOnTick | kOnChange,
                                       .has_finite_state = true,
                                       .parameters = kParameters};
  static constexpr PolicyDescription kDescription = {
      .summary = "Evicts from the lowest class of accessed and dirty bits.",
      .reason = "the first of the lowest class from the hand",
      .rule =
          "Each reference sets its page's accessed bit, and a write also sets "
          "the dirty bit. All accessed bits are cleared after every {tick} "
          "references. A page's class is twice its accessed bit plus its dirty "
          "bit. A hand starts at frame 0. The victim is the first page of the "
          "lowest class from the hand, which stops one frame past it."};

  explicit Nru(const PolicySetup& setup)
      : frames_(setup.frames),
        bits_(setup.bits),
        window_(setup.window),
        classes_(4, BitTree(frames_.size())),
        class_of_(frames_.size()) {}

  void OnLoad(FrameId frame) { File(frame, false, false); }

  // A page that has been cleaned may be in a lower class than it is filed in.
  void OnChange(FrameId frame, PageChange /*change*/) { OnLoad(frame); }

  void OnTick() {
    bits_.TakeAllAccessed([&](FrameId frame, bool /*was_accessed*/) {
      File(frame, false, bits_.IsDirty(frame));
    });
  }

  FrameId ChooseVictim() {
    for (size_t lowest = 0;;) {
      const size_t place = NextOutsideWindow(classes_[lowest], hand_, window_);
      if (place == BitTree::kNone) {
        ++lowest;
        continue;
      }
      const auto frame = static_cast<FrameId>(place);
      File(frame, bits_.IsAccessed(frame), bits_.IsDirty(frame));
      if (class_of_[frame] != lowest) continue;
      hand_ = place + 1;
      return frame;
    }
  }

  void OnEvict(FrameId frame) {
    classes_[class_of_[frame]].Erase(Index(frame));
  }
  void OnLeaveWindow(FrameId frame) {
    classes_[class_of_[frame]].Insert(Index(frame));
  }

  void Show(StateWriter& state) const {
    state.Hand(static_cast<FrameId>(hand_ % frames_.size()));
  }

 private:
  void File(FrameId frame, bool accessed, bool dirty) {
    const uint32_t page_class = (accessed ? 2U : 0U) + (dirty ? 1U : 0U);
    classes_[std::exchange(class_of_[frame], page_class)].Erase(Index(frame));
    classes_[page_class].Insert(Index(frame));
  }

  const FrameTable& frames_;
  FrameBits bits_;
  WindowView window_;
  std::vector<BitTree> classes_;
  IdArray<FrameId, uint32_t> class_of_;
  size_t hand_ = 0;
};

}  // namespace pagesim

#endif  // PAGESIM_REPLACEMENT_POLICIES_NRU_H_
