// A set-associative translation lookaside buffer.
//
// Hardware compares the tags of a set's ways all at once. The model gets the
// same answer from a table of where each page is cached, so a look-up costs
// the same with 4 ways as with 4,000. A PageId names the process too, so
// entries are in effect tagged by address space.
//
// A narrow set finds its victim by comparing times, which makes a hit one
// store. A wide one keeps its ways in a list.

#ifndef PAGESIM_MMU_TLB_H_
#define PAGESIM_MMU_TLB_H_

#include <algorithm>
#include <array>
#include <cstdint>
#include <span>
#include <utility>

#include "base/id_array.h"
#include "base/ids.h"
#include "base/index_lists.h"
#include "base/random.h"

namespace pagesim {

enum class TlbPolicy : uint8_t { kLru, kFifo, kRandom };

// In the order of the enumerators.
inline constexpr std::array kTlbPolicyNames = {"lru", "fifo", "random"};

struct TlbConfig {
  static constexpr uint32_t kMostEntries = 1 << 24;

  uint32_t entries = 64;
  uint32_t ways = 4;  // Divides `entries`.
  TlbPolicy policy = TlbPolicy::kLru;
};

class Tlb {
 public:
  struct Entry {
    PageId page = kNoPage;
    FrameId frame = kNoFrame;
    uint32_t set = 0;
    bool dirty = false;  // A copy of the page table's bit.
    // Of its last use under LRU, else of its fill; 0 if empty.
    uint64_t time = 0;
  };

  Tlb(const TlbConfig& config, std::span<const PageAddress> pages,
      uint64_t seed);

  // Null on a miss.
  [[gnu::always_inline]] Entry* Lookup(PageId page) {
    const Place place = place_of_[page];
    if (!IsSlot(place)) return nullptr;
    if (policy_ == TlbPolicy::kLru) Renew(place);
    return &entries_[place];
  }

  // `page` must not be cached. An empty way is used before any is replaced.
  void Insert(PageId page, FrameId frame, bool dirty) {
    const uint32_t set = static_cast<uint32_t>(place_of_[page]) - kFirstSet;
    Place slot = Oldest(set);
    if (entries_[slot].page != kNoPage) {
      if (policy_ == TlbPolicy::kRandom)
        slot = static_cast<Place>(uint64_t{set} * ways_ + random_.Below(ways_));
      place_of_[entries_[slot].page] = Place{kFirstSet + set};
    }
    entries_[slot] = {page, frame, set, dirty};
    place_of_[page] = slot;
    Renew(slot);
  }

  void Invalidate(PageId page) {
    const Place place = place_of_[page];
    if (!IsSlot(place)) return;
    const uint32_t set = std::exchange(entries_[place], {}).set;
    place_of_[page] = Place{kFirstSet + set};
    if (is_wide()) order_.MoveToFront(place, set);
  }

  void Flush();

  [[gnu::always_inline]] void Warm(PageId page) const { place_of_.Warm(page); }

 private:
  // The slot where a page is cached, or else kFirstSet plus the set that it
  // would go to.
  enum class Place : uint32_t {};
  static constexpr uint32_t kFirstSet = TlbConfig::kMostEntries;
  static constexpr uint32_t kMostNarrowWays = 16;

  static bool IsSlot(Place place) { return Index(place) < kFirstSet; }
  bool is_wide() const { return ways_ > kMostNarrowWays; }

  [[gnu::always_inline]] void Renew(Place slot) {
    entries_[slot].time = ++time_;
    if (is_wide()) [[unlikely]]
      order_.MoveToBack(slot, entries_[slot].set);
  }

  Place Oldest(uint32_t set) const {
    if (is_wide()) return order_.Front(set);
    // The way rides in the low bits, so that the search has no branch.
    uint64_t least = UINT64_MAX;
    for (uint32_t way = 0; way < ways_; ++way) {
      least = std::min(
          least,
          entries_[Place{set * ways_ + way}].time * kMostNarrowWays + way);
    }
    return static_cast<Place>(uint64_t{set} * ways_ + least % kMostNarrowWays);
  }

  uint32_t ways_;
  TlbPolicy policy_;
  uint64_t time_ = 0;
  IdArray<Place, Entry> entries_;
  IdArray<PageId, Place> place_of_;
  // A list for each wide set: its empty ways, then the others, next victim
  // first.
  IndexLists<Place> order_;
  Random random_;
};

}  // namespace pagesim

#endif  // PAGESIM_MMU_TLB_H_
