// The whole machine around the frames: address translation, and the kernel's
// side of a fault.
//
// reference --> TLBs --miss--> walk --not present--> Unmap(victim), Map, Retry
//                |hit           |present                 |            ^
//                v              v                        v            |
//              frame      frame, fill TLBs             backing store -+

#ifndef PAGESIM_VM_MACHINE_H_
#define PAGESIM_VM_MACHINE_H_

#include <cstdint>
#include <memory>
#include <span>

#include "base/id_array.h"
#include "mmu/page_table.h"
#include "mmu/tlb.h"
#include "mmu/walk_cache.h"
#include "vm/backing_store.h"
#include "vm/machine_config.h"
#include "vm/timeline.h"

namespace pagesim {

class Machine {
 public:
  struct Setup {
    // By PageId. It must outlive the machine.
    std::span<const PageAddress> pages;
    size_t frames = 0;
    uint64_t page_size = 0;
    uint64_t seed = 1;
    bool overlaps_io = false;  // If so, every request must end with Await.
  };

  Machine(const MachineConfig& config, const Setup& setup);

  const PageTable& page_table() const { return table_; }
  MachineCounts counts() const;
  double StallNanoseconds(uint64_t writebacks) const;
  void ResetCounts();

  // Another process is about to run.
  void Switch();

  // These are as in the Memory of replacement/paging_loop.h.

  [[gnu::always_inline]] FrameId Access(Reference reference) {
    Tlb::Entry* cached = tlb_.Lookup(reference.page());
    return cached != nullptr ? Use(reference, *cached) : Miss(reference);
  }

  // The handler loads the TLBs itself, so a fault is one miss and one walk.
  void Retry(Reference reference, FrameId frame);
  void Map(PageId page, FrameId frame);
  bool Unmap(PageId page, FrameId frame);
  bool Await(FrameId frame);

  [[gnu::always_inline]] void Warm(PageId soon, PageId later) const {
    tlb_.Warm(later);
    leaves_.Warm(later);
    table_.Warm(leaves_[soon]);
  }

  [[gnu::always_inline]] void WarmVictim(PageId page, FrameId frame) const {
    tlb_.Warm(page);
    table_.Warm(resident_[frame].entry);
  }

  // What MachineMemory needs for PageTableBits.

  PageTableEntry& EntryOf(FrameId frame) {
    return table_[resident_[frame].entry];
  }
  bool TakeAccessed(PageId page, FrameId frame);
  void WriteBack(PageId page, FrameId frame);

 private:
  struct Resident {
    EntryId entry;  // The reverse map.
    SwapSlot slot;  // Kept here while the entry holds the frame.
  };

  // The first write through a cached entry goes back to the page table.
  [[gnu::always_inline]] FrameId Use(Reference reference, Tlb::Entry& cached) {
    if (static_cast<int>(reference.is_write()) >
        static_cast<int>(cached.dirty)) {
      PageTableEntry& entry = EntryOf(cached.frame);
      entry.accessed = entry.dirty = cached.dirty = true;
    }
    return cached.frame;
  }

  FrameId Miss(Reference reference);
  unsigned WalkReads(PageId page);
  FrameId Translate(Reference reference, PageTableEntry& entry);
  void Invalidate(PageId page);
  void Store(FrameId frame);

  MachineConfig config_;
  Tlb tlb_;
  std::unique_ptr<Tlb> tlb2_;
  PageTable table_;
  std::unique_ptr<WalkCache> walk_cache_;
  BackingStore store_;
  std::unique_ptr<Timeline> timeline_;
  std::span<const PageAddress> pages_;
  IdArray<PageId, EntryId> leaves_;  // Where each walk ends, or will.
  IdArray<FrameId, Resident> resident_;
  MachineCounts counts_;
  // The translations' time that the timeline has been told of.
  double timed_ = 0;
};

}  // namespace pagesim

#endif  // PAGESIM_VM_MACHINE_H_
