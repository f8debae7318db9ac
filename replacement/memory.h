#ifndef PAGESIM_REPLACEMENT_MEMORY_H_
#define PAGESIM_REPLACEMENT_MEMORY_H_

#include <span>

#include "mmu/mmu_port.h"
#include "replacement/counts.h"
#include "replacement/frame_table.h"
#include "replacement/vmstat.h"

namespace pagesim {

// Is told of each transfer between frames and the backing store. It is called
// under an AllocationGuard.
class PagingObserver {
 public:
  struct Eviction {
    PageId page;
    FrameId frame;
    bool was_dirty;
    bool
        was_forced;  // Every frame was in the window, so the policy had no say.
  };

  // A page that its program has given up.
  struct FreedPage {
    PageId page;
    FrameId frame;  // kNoFrame if it was not resident.
    bool was_dirty;
  };

  virtual void OnEvict(const Eviction& eviction) = 0;
  virtual void OnLoad(PageId page, FrameId frame) = 0;
  virtual void OnFree(const FreedPage& /*freed*/) {}
  // A dirty page has been written back, and stays in its frame.
  virtual void OnClean(FrameId /*frame*/) {}
  // In its search for the next victim, a hand has spared this frame's page.
  virtual void OnSecondChance(FrameId /*frame*/) {}
  // As in EvictionHints.
  virtual void MayEvictSoon(std::span<const FrameId> /*frames*/) {}

 protected:
  ~PagingObserver() = default;
};

// What came of a reference.
struct PageAccess {
  FrameId frame;
  // The page had to be loaded, or had been prefetched and not yet used.
  bool is_first_use = false;
  bool uses_counted_prefetch = false;
};

// What a pager manages, whatever its policy.
struct Memory {
  FrameTable frames;
  MmuPort mmu = {};
  PagingCounts counts = {};
  PagingObserver* observer = nullptr;
  VmStat vmstat = {};  // The Linux policies keep it.
};

}  // namespace pagesim

#endif  // PAGESIM_REPLACEMENT_MEMORY_H_
