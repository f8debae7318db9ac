#ifndef PAGESIM_REPLACEMENT_MEMORY_FRAME_TABLE_H_
#define PAGESIM_REPLACEMENT_MEMORY_FRAME_TABLE_H_

#include <cstddef>
#include <span>
#include <utility>

#include "base/check.h"
#include "base/containers/id_array.h"
#include "base/containers/large_vector.h"
#include "base/ids.h"
#include "base/page_entry.h"
#include "replacement/memory/accessed_run.h"

namespace pagesim {

// Which page is in which frame, with its flags. Frames start empty and fill
// from 0; those that are freed are used again in the order of their freeing.
class FrameTable {
 public:
  // From here on, state is worth bringing into the host's cache ahead of need.
  static constexpr size_t kManyPages = 32768;

  FrameTable(size_t frames, size_t pages)
      : page_in_(frames, kNoPage),
        entries_(pages),
        flags_(frames + kLongestAccessedRun),
        free_ring_(frames),
        free_(frames) {
    PAGESIM_CHECK(frames <= PageEntry::kMostFrames);
    for (uint32_t frame = 0; frame < frames; ++frame)
      free_ring_[frame] = FrameId{frame};
  }

  size_t size() const { return page_in_.size(); }
  size_t pages() const { return entries_.size(); }
  size_t free() const { return free_; }
  size_t resident() const { return size() - free_; }
  bool full() const { return free_ == 0; }
  bool outgrows_host_cache() const { return pages() >= kManyPages; }

  // kNoPage for an empty frame, and kNoFrame for a page that is not resident.
  PageId PageIn(FrameId frame) const { return page_in_[frame]; }
  FrameId FrameOf(PageId page) const {
    return entries_[page].is_present() ? entries_[page].frame() : kNoFrame;
  }

  PageEntry EntryOf(PageId page) const { return entries_[page]; }
  Residency residency() const { return {entries_.items(), size()}; }

  // All are clear for an empty frame, and for kLongestAccessedRun frames past
  // the last.
  PageFlags& FlagsOf(FrameId frame) { return flags_[frame]; }

  template <typename Visit>
  void ForEachResident(Visit visit) const {
    for (uint32_t frame = 0; frame < size(); ++frame) {
      if (PageIn(FrameId{frame}) != kNoPage) visit(FrameId{frame});
    }
  }

  FrameId TakeFree() {
    PAGESIM_DCHECK(!full());
    --free_;
    const FrameId frame = free_ring_[first_free_];
    first_free_ = AroundRing(first_free_ + 1);
    return frame;
  }

  void Fill(FrameId frame, PageId page) {
    PAGESIM_DCHECK(PageIn(frame) == kNoPage && FrameOf(page) == kNoFrame);
    page_in_[frame] = page;
    flags_[frame] = entries_[page].flags();
    entries_[page] = PageEntry(frame);
  }

  // The caller goes on to Fill the frame or to Free it.
  void Vacate(FrameId frame) {
    PageFlags flags = std::exchange(flags_[frame], {});
    flags.Clear(PageFlags::kAccessed | PageFlags::kUnusedPrefetch |
                PageFlags::kCountedPrefetch);
    flags.Set(PageFlags::kWasEvicted);
    entries_[page_in_[frame]] = PageEntry(flags);
    page_in_[frame] = kNoPage;
  }

  void Free(FrameId frame) {
    free_ring_[AroundRing(first_free_ + free_++)] = frame;
  }

  // Makes an absent page one that has never been loaded.
  void Forget(PageId page) { entries_[page] = PageEntry(); }

  // Resident or not.
  PageFlags FlagsOfPage(PageId page) const {
    const PageEntry entry = entries_[page];
    return entry.is_present() ? flags_[entry.frame()] : entry.flags();
  }

  void SetFlagsOfPage(PageId page, PageFlags flags) {
    if (entries_[page].is_present()) {
      flags_[entries_[page].frame()] = flags;
    } else {
      entries_[page] = PageEntry(flags);
    }
  }

  // Aborts unless the two directions agree.
  void CheckInvariants() const {
    size_t mapped = 0;
    for (uint32_t page = 0; page < pages(); ++page) {
      mapped += FrameOf(PageId{page}) != kNoFrame ? 1U : 0U;
    }
    size_t filled = 0;
    ForEachResident([&](FrameId frame) {
      PAGESIM_CHECK(FrameOf(PageIn(frame)) == frame);
      ++filled;
    });
    PAGESIM_CHECK(mapped == resident() && filled == resident());
  }

  [[gnu::always_inline]] void CacheAhead(PageId page) const {
    entries_.CacheAhead(page);
  }
  [[gnu::always_inline]] void CachePageInAhead(FrameId frame) const {
    page_in_.CacheAhead(frame);
  }
  [[gnu::always_inline]] void CacheFlagsAhead(FrameId frame) const {
    flags_.CacheAhead(frame);
  }

 private:
  size_t AroundRing(size_t place) const {
    return place < size() ? place : place - size();
  }

  IdArray<FrameId, PageId> page_in_;
  IdArray<PageId, PageEntry> entries_;
  IdArray<FrameId, PageFlags> flags_;
  LargeVector<FrameId> free_ring_;
  size_t first_free_ = 0;
  size_t free_;
};

}  // namespace pagesim

#endif  // PAGESIM_REPLACEMENT_MEMORY_FRAME_TABLE_H_
