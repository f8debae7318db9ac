// When Linux 6.12 writes the dirty pages of files, although nothing evicts them
// (mm/page-writeback.c). The limits are shares of the *dirtyable* memory, which
// is all that anonymous pages leave of a cgroup's limit. A program runs freely
// until its dirty pages are halfway between vm.dirty_background_ratio and
// vm.dirty_ratio. A flusher thread then writes the oldest, a chunk at a time,
// until they are within the first of those.

#ifndef PAGESIM_VM_LINUX_FLUSHER_H_
#define PAGESIM_VM_LINUX_FLUSHER_H_

#include <cstdint>
#include <span>

#include "base/backing.h"
#include "base/containers/index_lists.h"
#include "replacement/memory/listener.h"

namespace pagesim {

class Flusher final : public PagingListener {
 public:
  // `backings` is indexed by PageId, and leaves out the last of the `pages` if
  // a predictor has added those.
  Flusher(uint64_t limit, size_t pages, std::span<const Backing> backings)
      : dirtyable_(limit), backings_(backings), dirty_(pages) {}

  // For a page of the page cache. It may call `write_back` with any dirty page,
  // which must lead to OnClean.
  template <typename WriteBack>
  void OnDirty(PageId page, WriteBack write_back) {
    if (dirty_.Contains(page)) return;
    dirty_.PushBack(page);
    if (++dirty_pages_ <= Share((kBackgroundPercent + kMostPercent) / 2))
      return;
    while (dirty_pages_ > Share(kBackgroundPercent)) {
      for (size_t left = kChunk; left > 0 && !dirty_.Empty(); --left)
        write_back(dirty_.Front());
    }
  }

  void OnClean(PageId page) {
    if (!dirty_.Contains(page)) return;
    dirty_.Remove(page);
    --dirty_pages_;
  }

  void OnLoad(const Load& load) override {
    dirtyable_ -= IsAnonymous(load.page) ? 1U : 0U;
  }
  void OnEvict(const Eviction& eviction) override { OnLeave(eviction.page); }
  void OnFree(const FreedPage& freed) override {
    if (freed.frame != kNoFrame) OnLeave(freed.page);
  }

 private:
  static constexpr uint64_t kBackgroundPercent = 10;
  static constexpr uint64_t kMostPercent = 20;
  static constexpr size_t kChunk = 1024;  // MIN_WRITEBACK_PAGES.

  // `dirtyable_` can be near the largest number, so it is divided first.
  uint64_t Share(uint64_t percent) const {
    return dirtyable_ / 100 * percent + dirtyable_ % 100 * percent / 100;
  }
  bool IsAnonymous(PageId page) const {
    return Index(page) >= backings_.size() ||
           !IsWrittenToFile(backings_[Index(page)]);
  }
  void OnLeave(PageId page) {
    dirtyable_ += IsAnonymous(page) ? 1U : 0U;
    OnClean(page);
  }

  uint64_t dirtyable_;
  std::span<const Backing> backings_;
  IndexLists<PageId> dirty_;  // The one that was dirtied first is in front.
  uint64_t dirty_pages_ = 0;
};

}  // namespace pagesim

#endif  // PAGESIM_VM_LINUX_FLUSHER_H_
