#ifndef PAGESIM_REPLACEMENT_MEMORY_LISTENER_H_
#define PAGESIM_REPLACEMENT_MEMORY_LISTENER_H_

#include <cstdint>

#include "base/ids.h"

namespace pagesim {

// Why a page is loaded or evicted.
enum class Cause : uint8_t { kFault, kPrefetch, kWatermark };

// Hears of each page that comes or goes, once the kernel has dealt with it. A
// run may have any number. They are called under an AllocationGuard.
class PagingListener {
 public:
  struct Load {
    PageId page;
    FrameId frame;
    // The reference being served. Under per-process replacement, it is counted
    // within the process.
    Position at;
    Cause cause;
  };
  struct Eviction : Load {
    bool was_dirty;
    bool was_forced;  // Every frame was in the window.
  };
  // A page that its program has given up.
  struct FreedPage {
    PageId page;
    FrameId frame;  // kNoFrame if it was not resident.
    bool was_dirty;
  };

  virtual void OnLoad(const Load& /*load*/) {}
  virtual void OnEvict(const Eviction& /*eviction*/) {}
  virtual void OnFree(const FreedPage& /*freed*/) {}
  // In its search for the next victim, a hand has spared this frame's page.
  virtual void OnSecondChance(FrameId /*frame*/) {}

 protected:
  ~PagingListener() = default;
};

}  // namespace pagesim

#endif  // PAGESIM_REPLACEMENT_MEMORY_LISTENER_H_
