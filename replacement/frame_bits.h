// The accessed and dirty bits of resident pages. Hardware sets them, and only
// software clears them. They are all that a kernel learns of hits.

#ifndef PAGESIM_REPLACEMENT_FRAME_BITS_H_
#define PAGESIM_REPLACEMENT_FRAME_BITS_H_

#include <utility>

#include "base/id_array.h"
#include "base/ids.h"
#include "replacement/accessed_run.h"
#include "replacement/counts.h"
#include "replacement/frame_table.h"

namespace pagesim {

// Where the bits are with the MMU on.
class PageTableBits {
 public:
  virtual bool IsAccessed(FrameId frame) = 0;
  virtual bool IsDirty(FrameId frame) = 0;
  // Returns whether the bit was set.
  virtual bool TakeAccessed(PageId page, FrameId frame) = 0;
  virtual void WriteBack(PageId page, FrameId frame) = 0;

 protected:
  ~PageTableBits() = default;
};

// Where they are with it off. Clear ones follow the last frame, for
// TakeAccessedRun.
using FlatBits = IdArray<FrameId, UseBits>;

// A policy's view of either.
class FrameBits {
 public:
  FrameBits(FlatBits& flat, const FrameTable& frames, PagingCounts& counts)
      : flat_(&flat), frames_(frames), counts_(counts) {}
  FrameBits(PageTableBits& table, const FrameTable& frames,
            PagingCounts& counts)
      : table_(&table), frames_(frames), counts_(counts) {}

  // These two each count as a frame scanned. Take also clears the bit.
  bool IsAccessed(FrameId frame) {
    ++counts_.frames_scanned;
    return PeekAccessed(frame);
  }
  bool TakeAccessed(FrameId frame) {
    ++counts_.frames_scanned;
    return Take(frame);
  }

  // For an observer, whose look is no part of the model.
  bool PeekAccessed(FrameId frame) {
    return flat_ != nullptr ? (*flat_)[frame].accessed
                            : table_->IsAccessed(frame);
  }

  // Takes some of the bits that are set in a row from frame `first`, and
  // returns how many. A page table's bits lie in no row, so there it takes
  // none.
  size_t TakeRun(size_t first) {
    if (flat_ == nullptr) return 0;
    const size_t run = TakeAccessedRun(&(*flat_)[static_cast<FrameId>(first)]);
    counts_.frames_scanned += run;
    return run;
  }

  // A fault's own access sets the bit. A policy that does not count that one
  // calls this from OnLoad.
  void ClearAccessed(FrameId frame) { Take(frame); }

  bool IsDirty(FrameId frame) {
    return flat_ != nullptr ? (*flat_)[frame].dirty : table_->IsDirty(frame);
  }

  // Makes a dirty page clean, and leaves it resident.
  void WriteBack(FrameId frame) {
    ++counts_.writebacks;
    ++counts_.early_writebacks;
    if (flat_ != nullptr) {
      (*flat_)[frame].dirty = false;
    } else {
      table_->WriteBack(frames_.PageIn(frame), frame);
    }
  }

 private:
  bool Take(FrameId frame) {
    return flat_ != nullptr
               ? std::exchange((*flat_)[frame].accessed, false)
               : table_->TakeAccessed(frames_.PageIn(frame), frame);
  }

  FlatBits* flat_ = nullptr;
  PageTableBits* table_ = nullptr;
  const FrameTable& frames_;
  PagingCounts& counts_;
};

}  // namespace pagesim

#endif  // PAGESIM_REPLACEMENT_FRAME_BITS_H_
