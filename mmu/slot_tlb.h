// A TLB of any shape and policy. Hardware compares the tags of a set's ways all
// at once. This gets the same answer from a table of the slot that holds each
// frame, so a look-up costs the same with 4 ways as with 4,000.
//
// A narrow set finds its victim by comparing times, which makes a hit one
// store. A wide one keeps its ways in a list.

#ifndef PAGESIM_MMU_SLOT_TLB_H_
#define PAGESIM_MMU_SLOT_TLB_H_

#include <algorithm>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include "base/containers/bit_tree.h"
#include "base/containers/id_array.h"
#include "base/containers/index_lists.h"
#include "base/random.h"
#include "mmu/tlb.h"

namespace pagesim {

class SlotTlb final : public Tlb {
 public:
  SlotTlb(const TlbConfig& config, size_t frames, uint64_t seed)
      : Tlb(config, 1),
        policy_(config.policy),
        entries_(config.entries),
        slot_of_(frames, kNoSlot),
        filled_(config.entries),
        order_(is_wide() ? config.entries : 0, is_wide() ? sets_ : 0),
        random_(seed ^ kSeedSalt) {
    for (uint32_t slot = 0; is_wide() && slot < config.entries; ++slot)
      order_.PushBack(Slot{slot}, slot / ways_);
  }

  bool Touch(uint32_t set, FrameId frame) override {
    *RowOf(set) = frame;
    const bool is_hit = slot_of_[frame] != kNoSlot;
    if (!is_hit) Fill(set, frame);
    if (!is_hit || policy_ == TlbPolicy::kLru) {
      entries_[slot_of_[frame]].time = ++time_;
      if (is_wide()) order_.MoveToBack(slot_of_[frame], set);
    }
    return is_hit;
  }

  void Invalidate(uint32_t set, FrameId frame) override {
    const Slot slot = slot_of_[frame];
    if (slot == kNoSlot) return;
    slot_of_[frame] = kNoSlot;
    entries_[slot] = {};
    filled_.Erase(Index(slot));
    *RowOf(set) = kNoFrame;
    if (is_wide()) order_.MoveToFront(slot, set);
  }

  bool Rename(uint32_t set, FrameId from, FrameId to) override {
    const Slot slot = std::exchange(slot_of_[from], kNoSlot);
    if (slot == kNoSlot) return false;
    slot_of_[to] = slot;
    entries_[slot].frame = to;
    Tlb::Rename(set, from, to);
    return true;
  }

  void Flush() override {
    while (!filled_.Empty()) {
      const auto slot = static_cast<uint32_t>(filled_.FirstFrom(0));
      Invalidate(slot / ways_, entries_[Slot{slot}].frame);
    }
  }

  std::vector<FrameId> Entries() const override {
    std::vector<FrameId> frames;
    frames.reserve(size_t{sets_} * ways_);
    for (uint32_t slot = 0; slot < sets_ * ways_; ++slot)
      frames.push_back(entries_[Slot{slot}].frame);
    std::erase(frames, kNoFrame);
    std::ranges::sort(frames, {}, [&](FrameId frame) {
      return std::pair(Index(slot_of_[frame]) / ways_,
                       ~entries_[slot_of_[frame]].time);
    });
    return frames;
  }

 private:
  enum class Slot : uint32_t {};
  struct Entry {
    FrameId frame = kNoFrame;
    // Of its last use under LRU, else of its fill; 0 if empty.
    uint64_t time = 0;
  };

  static constexpr Slot kNoSlot{UINT32_MAX};
  static constexpr uint32_t kMostNarrowWays = 16;
  // Keeps the TLB's draws apart from those of a policy with the same seed.
  static constexpr uint64_t kSeedSalt = 0x746c62;

  bool is_wide() const { return ways_ > kMostNarrowWays; }

  void Fill(uint32_t set, FrameId frame) {
    ++misses_;
    Slot slot = Oldest(set);
    if (entries_[slot].frame == kNoFrame) {
      filled_.Insert(Index(slot));
    } else {
      if (policy_ == TlbPolicy::kRandom)
        slot = static_cast<Slot>(uint64_t{set} * ways_ + random_.Below(ways_));
      slot_of_[entries_[slot].frame] = kNoSlot;
    }
    entries_[slot].frame = frame;
    slot_of_[frame] = slot;
  }

  Slot Oldest(uint32_t set) const {
    if (is_wide()) return order_.Front(set);
    // The way rides in the low bits, so that the search has no branch.
    uint64_t least = UINT64_MAX;
    for (uint32_t way = 0; way < ways_; ++way) {
      least = std::min(
          least,
          entries_[Slot{set * ways_ + way}].time * kMostNarrowWays + way);
    }
    return static_cast<Slot>(uint64_t{set} * ways_ + least % kMostNarrowWays);
  }

  TlbPolicy policy_;
  uint64_t time_ = 0;
  IdArray<Slot, Entry> entries_;
  IdArray<FrameId, Slot> slot_of_;
  BitTree filled_;
  // A list for each wide set: its empty ways, then the others, next victim
  // first.
  IndexLists<Slot> order_;
  Random random_;
};

}  // namespace pagesim

#endif  // PAGESIM_MMU_SLOT_TLB_H_
