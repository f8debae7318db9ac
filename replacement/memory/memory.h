#ifndef PAGESIM_REPLACEMENT_MEMORY_MEMORY_H_
#define PAGESIM_REPLACEMENT_MEMORY_MEMORY_H_

#include <vector>

#include "mmu/mmu_port.h"
#include "replacement/memory/counts.h"
#include "replacement/memory/frame_table.h"
#include "replacement/memory/listener.h"

namespace pagesim {

// Where a dirty page goes when a policy cleans it.
class PageWriter {
 public:
  virtual void WriteBack(PageId page, FrameId frame) = 0;

 protected:
  ~PageWriter() = default;
};

// What a pager manages, whatever its policy.
struct Memory {
  FrameTable frames;
  MmuPort mmu = {};
  PagingCounts counts = {};
  std::vector<PagingListener*> listeners = {};
};

}  // namespace pagesim

#endif  // PAGESIM_REPLACEMENT_MEMORY_MEMORY_H_
