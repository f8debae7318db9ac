// The multi-generational LRU of Linux 6.12, for mapped anonymous pages.
//
//     evict <-- [ min_seq ] [ ... ] [ max_seq - 1 ] [ max_seq ] <-- load
//
// There are two to four generations. *Aging* walks the page table, labels each
// accessed page with the youngest generation, and opens a new one. Eviction
// takes from the oldest. A relabelled page stays in its list until eviction
// meets it.
//
// The kernel never evicts from the youngest two. We do if all older pages are
// shielded, as aging would not free those. docs/policies.md lists the other
// departures.

#ifndef PAGESIM_REPLACEMENT_POLICIES_MGLRU_H_
#define PAGESIM_REPLACEMENT_POLICIES_MGLRU_H_

#include <array>
#include <cstdint>

#include "replacement/frame_queue.h"
#include "replacement/policy.h"

namespace pagesim {

class Mglru {
 public:
  static constexpr PolicyInfo kInfo = {
      .name = "mglru",
      .summary = "Linux's generations, aged by walking the page table.",
      .reason = "the first not accessed, from the oldest generation",
      .sees = Sees::kBits,
  };

  explicit Mglru(const PolicySetup& setup)
      : frames_(setup.frames),
        bits_(setup.bits),
        lists_{FrameQueue(setup), FrameQueue(setup), FrameQueue(setup),
               FrameQueue(setup)},
        pages_(frames_.size()) {}

  void OnLoad(FrameId frame) { Enter(frame, Slot(max_seq_)); }

  FrameId ChooseVictim() {
    while (true) {
      while (generations() > 2 && lists_[Slot(min_seq_)].size() == 0)
        ++min_seq_;
      if (ShouldAge()) {
        Age();
        continue;
      }
      FrameId frame = kNoFrame;
      for (uint64_t seq = min_seq_; frame == kNoFrame; ++seq)
        frame = lists_[Slot(seq)].FirstUnshielded();
      const auto [list, label] = pages_[frame];
      if (label == list && !bits_.TakeAccessed(frame)) return frame;
      OnEvict(frame);
      Enter(frame, label != list ? label : Slot(max_seq_));
    }
  }

  void OnEvict(FrameId frame) {
    lists_[pages_[frame].list].Remove(frame);
    --labelled_[pages_[frame].label];
  }

  void OnUnshield(FrameId frame) {
    lists_[pages_[frame].list].OnUnshield(frame);
  }

  [[gnu::always_inline]] void CacheVictimAhead(FrameId frame) const {
    pages_.CacheAhead(frame);
  }

  void Show(StateWriter& state) const {
    static constexpr std::array kNames = {"youngest", "older", "older still",
                                          "oldest"};
    for (size_t age = kMostGenerations; age-- > 0;)
      state.Line(kNames[age], lists_[Slot(max_seq_ - age)]);
  }

 private:
  static constexpr size_t kMostGenerations = 4;

  struct Page {
    uint16_t list = 0;
    uint16_t label = 0;
  };

  static uint16_t Slot(uint64_t seq) { return seq % kMostGenerations; }
  uint64_t generations() const { return max_seq_ - min_seq_ + 1; }

  void Enter(FrameId frame, uint16_t slot) {
    pages_[frame] = {slot, slot};
    lists_[slot].PushBack(frame);
    ++labelled_[slot];
  }

  bool ShouldAge() const {
    if (generations() != 3) return generations() == 2;
    return labelled_[Slot(max_seq_)] * 2 > frames_.resident() ||
           labelled_[Slot(min_seq_)] * 4 < frames_.resident();
  }

  [[gnu::noinline]] void Age() {
    bits_.TakeAllAccessed([&](FrameId frame, bool was_accessed) {
      if (!was_accessed) return;
      --labelled_[std::exchange(pages_[frame].label, Slot(max_seq_))];
      ++labelled_[Slot(max_seq_)];
    });
    ++max_seq_;
  }

  const FrameTable& frames_;
  FrameBits bits_;
  std::array<FrameQueue, kMostGenerations> lists_;
  std::array<size_t, kMostGenerations> labelled_{};
  IdArray<FrameId, Page> pages_;
  uint64_t min_seq_ = 0;
  uint64_t max_seq_ = 3;
};

}  // namespace pagesim

#endif  // PAGESIM_REPLACEMENT_POLICIES_MGLRU_H_
