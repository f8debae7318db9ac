// A set-associative translation lookaside buffer (TLB).
//
// A page's entry is invalidated when the page leaves its frame, so the frame
// identifies the entry as well as the page would. The model therefore stores
// only frame numbers. A frame has one current route, so entries are in effect
// tagged by address space. Mmu::Turn deals with the other routes to a frame.
//
// vector_tlb.cc implements narrow sets under LRU, and slot_tlb.h all others.

#ifndef PAGESIM_MMU_TLB_H_
#define PAGESIM_MMU_TLB_H_

#include <array>
#include <bit>
#include <cstdint>
#include <memory>
#include <span>
#include <vector>

#include "base/containers/large_vector.h"
#include "base/ids.h"
#include "base/page_entry.h"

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
  static std::unique_ptr<Tlb> Make(const TlbConfig& config, size_t frames,
                                   uint64_t seed);
  virtual ~Tlb() = default;

  uint32_t SetOf(VirtualPage page) const {
    return static_cast<uint32_t>(std::has_single_bit(sets_)
                                     ? Number(page) & (sets_ - 1)
                                     : Number(page) % sets_);
  }

  // The set of a page that is reached without the TLB. It must not be touched,
  // and stays empty.
  uint32_t no_set() const { return sets_; }

  // Looks an entry up, and returns whether it was cached. It is cached now. An
  // empty way is used before any is replaced.
  virtual bool Touch(uint32_t set, FrameId frame) = 0;

  virtual void Invalidate(uint32_t set, FrameId frame) = 0;
  // Invalidates the frames from `first` on, whose sets are in `flags`.
  virtual void InvalidateRun(FrameId first, std::span<const PageFlags> flags);
  // Gives an entry another number, and leaves it in its place. Returns whether
  // there was one.
  virtual bool Rename(uint32_t set, FrameId from, FrameId to);
  // Its cost follows the entries that are filled, not the size of the TLB.
  virtual void Flush() = 0;

  // The frames that have an entry, set by set. Within a set, the one that was
  // used last comes first, or without LRU the one that was filled last.
  virtual std::vector<FrameId> Entries() const;

  uint64_t misses() const { return misses_; }

 protected:
  friend class TlbPort;

  // Each set has a row of `row_length` frames. The
  // first is the set's latest entry, or kNoFrame.
  Tlb(const TlbConfig& config, size_t row_length);

  FrameId* RowOf(uint32_t set) { return &rows_[set * row_length_]; }

  uint32_t sets_;
  uint32_t ways_;
  size_t row_length_;
  LargeVector<FrameId> rows_;
  uint64_t misses_ = 0;
};

}  // namespace pagesim

#endif  // PAGESIM_MMU_TLB_H_
