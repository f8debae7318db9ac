// The active and inactive lists of Linux 6.12, for mapped anonymous pages.
//
//     load --> [ inactive ] --not accessed--> evict, and leave a shadow
//                 ^    | accessed on two trips
//                 |    v
//              [  active  ] <-- a load whose refault distance is small
//
// Each eviction and activation takes a page out of the inactive list, so their
// count since a page's eviction, its *refault distance*, is how much longer
// that list would have had to be to keep it. If the active list could have
// spared so much, the page returns as active, to compete there.
//
// docs/policies.md lists where this departs from the kernel.

#ifndef PAGESIM_REPLACEMENT_POLICIES_LINUX_LRU_H_
#define PAGESIM_REPLACEMENT_POLICIES_LINUX_LRU_H_

#include <cmath>
#include <cstdint>

#include "base/counted_queue.h"
#include "replacement/frame_queue.h"
#include "replacement/policy.h"

namespace pagesim {

class LinuxLru {
 public:
  static constexpr PolicyInfo kInfo = {
      .name = "linux-lru",
      .summary = "Linux's active and inactive lists, with refault distances.",
      .reason = "the oldest inactive page not accessed",
      .sees = Sees::kBits,
      .has_ghosts = true,
  };

  // The active pages that the kernel allows for each inactive one.
  static size_t InactiveRatio(size_t frames) {
    constexpr size_t kFramesInGiB = 262144;
    const size_t gib = frames / kFramesInGiB;
    return gib == 0 ? 1 : static_cast<size_t>(std::sqrt(10 * gib));
  }

  explicit LinuxLru(const PolicySetup& setup)
      : frames_(setup.frames),
        bits_(setup.bits),
        ratio_(InactiveRatio(frames_.size())),
        inactive_(setup),
        active_(frames_.size(), frames_.size()),
        flags_(frames_.size()),
        shadows_(frames_.pages(), kNoShadow) {}

  void OnMiss(PageId page) { shadow_ = shadows_[page]; }

  void OnLoad(FrameId frame) {
    flags_[frame].referenced = false;
    if (shadow_ != kNoShadow && age_ - shadow_ <= active_.size()) {
      Activate(frame);
      has_refaulted_ = true;
    } else {
      inactive_.PushBack(frame);
    }
  }

  FrameId ChooseVictim() {
    const bool is_thrashing = std::exchange(has_refaulted_, false);
    while (true) {
      if (is_thrashing || inactive_.size() * ratio_ < active_.size())
        Deactivate();
      FrameId frame = inactive_.FirstUnshielded();
      for (; frame == kNoFrame; frame = inactive_.FirstUnshielded())
        Deactivate();
      if (!bits_.TakeAccessed(frame)) return frame;
      if (std::exchange(flags_[frame].referenced, true)) {
        inactive_.Remove(frame);
        Activate(frame);
      } else {
        inactive_.MoveToBack(frame);
      }
    }
  }

  void OnEvict(FrameId frame) {
    if (!active_.Remove(frame)) inactive_.Remove(frame);
    shadows_[frames_.PageIn(frame)] = age_++;
  }

  void OnFree(PageId page, FrameId frame) {
    if (frame != kNoFrame && !active_.Remove(frame)) inactive_.Remove(frame);
    shadows_[page] = kNoShadow;
  }

  void OnUnshield(FrameId frame) { inactive_.OnUnshield(frame); }

  [[gnu::always_inline]] void CacheGhostAhead(PageId page) const {
    shadows_.CacheAhead(page);
  }

  [[gnu::always_inline]] void CacheVictimAhead(FrameId frame) const {
    active_.CacheAhead(frame);
    flags_.CacheAhead(frame);
  }

  void Show(StateWriter& state) const {
    state.Line("inactive", inactive_);
    state.Line("active", active_);
    state.Column("referenced",
                 [&](FrameId frame) { return flags_[frame].referenced; });
  }

 private:
  static constexpr uint64_t kNoShadow = UINT64_MAX;

  struct Flags {
    bool referenced = false;  // PG_referenced: found accessed once before.
  };

  void Activate(FrameId frame) {
    active_.PushBack(frame);
    ++age_;
  }

  // The oldest active page goes, whether or not it was accessed.
  void Deactivate() {
    if (active_.empty()) return;
    const FrameId frame = active_.PopFront();
    bits_.TakeAccessed(frame);
    inactive_.PushBack(frame);
  }

  const FrameTable& frames_;
  FrameBits bits_;
  size_t ratio_;
  FrameQueue inactive_;
  CountedQueue<FrameId> active_;
  IdArray<FrameId, Flags> flags_;
  IdArray<PageId, uint64_t> shadows_;  // The age at each page's eviction.
  uint64_t age_ = 0;                   // The kernel's nonresident_age.
  uint64_t shadow_ = kNoShadow;        // That of the page being loaded.
  bool has_refaulted_ = false;         // Since the last eviction.
};

}  // namespace pagesim

#endif  // PAGESIM_REPLACEMENT_POLICIES_LINUX_LRU_H_
