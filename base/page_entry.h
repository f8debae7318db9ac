// All that the simulator keeps about a page fits in one word, because a replay
// spends most of its time waiting for the host's cache.
//
//                      by page              by frame
//     resident     [ 0 | frame ]  ---->  [ PageFlags ]
//     absent       [ 1 | PageFlags ]
//
// The flags move to the frame when the page is loaded, so that a policy scans
// them in a row, and move back when it is evicted.

#ifndef PAGESIM_BASE_PAGE_ENTRY_H_
#define PAGESIM_BASE_PAGE_ENTRY_H_

#include <cstddef>
#include <cstdint>
#include <span>

#include "base/ids.h"

namespace pagesim {

class PageFlags {
 public:
  enum Bit : uint32_t {
    kDirty = 1,
    kAccessed = 2,
    // The page was prefetched, and has not been used since.
    kUnusedPrefetch = 4,
    // That prefetch came after the warm-up, so its use is counted.
    kCountedPrefetch = 8,
    // The page has been in memory before.
    kWasEvicted = 16,
    // The page has been written out. Unless it went to its file, it keeps its
    // slot in swap.
    kHasSwapSlot = 32,
  };

  bool Has(Bit bit) const { return (bits() & bit) != 0; }
  void Set(Bit bit) { word_ = Word{bits() | bit}; }
  void Clear(uint32_t mask) { word_ = Word{bits() & ~mask}; }
  // Clears the bit, and returns whether it was set.
  bool Take(Bit bit) {
    const bool was_set = Has(bit);
    Clear(bit);
    return was_set;
  }

  // What hardware does at an access.
  void MarkUsed(bool is_write) {
    word_ = Word{bits() | kAccessed | (is_write ? kDirty : 0U)};
  }

  void MarkPrefetched() {
    word_ = Word{bits() | kUnusedPrefetch | kCountedPrefetch};
  }

  // What writing the page back does. Returns whether it was dirty.
  bool MarkClean() {
    const bool was_dirty = Take(kDirty);
    word_ = Word{bits() | (was_dirty ? kHasSwapSlot : 0U)};
    return was_dirty;
  }

  // The page's set in the first TLB, which is at most 2^24.
  uint32_t tlb_set() const { return bits() >> kSetShift; }
  void set_tlb_set(uint32_t set) {
    word_ = Word{bits() % (1U << kSetShift) | set << kSetShift};
  }

 private:
  friend class PageEntry;
  // Not uint32_t, so the compiler knows that a store here changes no counter.
  enum class Word : uint32_t {};
  static constexpr int kSetShift = 6;

  uint32_t bits() const { return static_cast<uint32_t>(word_); }

  Word word_{};
};

// The last level of the page table, found by PageId.
class PageEntry {
 public:
  static constexpr size_t kMostFrames = size_t{1} << 31;

  PageEntry() = default;  // Of a page that has never been loaded.
  explicit PageEntry(FrameId frame) : word_(static_cast<Word>(frame)) {}
  explicit PageEntry(PageFlags flags) : word_(Word{flags.bits() | kAbsent}) {}

  bool is_present() const { return (bits() & kAbsent) == 0; }
  // The first needs a page that is present, and the second one that is not.
  FrameId frame() const { return FrameId{bits()}; }
  PageFlags flags() const {
    PageFlags flags;
    flags.word_ = PageFlags::Word{bits() & ~kAbsent};
    return flags;
  }

 private:
  enum class Word : uint32_t {};
  static constexpr uint32_t kAbsent = uint32_t{1} << 31;

  uint32_t bits() const { return static_cast<uint32_t>(word_); }

  Word word_{kAbsent};
};

// Which pages are in memory, for code that may look and not change it.
struct Residency {
  std::span<const PageEntry> entries;  // By PageId.
  size_t frames = 0;

  const PageEntry& operator[](PageId page) const {
    return entries[Index(page)];
  }
};

}  // namespace pagesim

#endif  // PAGESIM_BASE_PAGE_ENTRY_H_
