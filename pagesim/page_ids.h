#ifndef PAGESIM_PAGESIM_PAGE_IDS_H_
#define PAGESIM_PAGESIM_PAGE_IDS_H_

#include <cstdint>
#include <span>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "absl/functional/function_ref.h"
#include "base/containers/fixed_map.h"
#include "base/containers/index_lists.h"
#include "base/ids.h"

namespace pagesim {

// The ids of a live pager's pages. There is a fixed number, so those of freed
// pages are used again. It allocates only in its constructor, and is not
// public.
class PageIds {
 public:
  explicit PageIds(size_t most) : addresses_(most), freed_(most) {
    ReserveForEver(ids_, most);
  }

  // By PageId.
  std::span<const PageAddress> addresses() const { return addresses_; }

  // kNoPage if the page has no id.
  PageId Find(VirtualPage page) const {
    const auto known = ids_.find(page);
    return known == ids_.end() ? kNoPage : known->second;
  }

  // Gives the page an id if need be, or kNoPage if none is left. A freed page
  // keeps its own while it `is_awaited`.
  PageId FindOrAdd(VirtualPage page,
                   absl::FunctionRef<bool(PageId)> is_awaited) {
    PageId id = Find(page);
    if (id != kNoPage) return id;
    id = ids_.size() < addresses_.size() ? static_cast<PageId>(ids_.size())
                                         : TakeFreed(is_awaited);
    if (id == kNoPage) return kNoPage;
    addresses_[Index(id)].page = page;
    return ids_[page] = id;
  }

  void OnAccess(PageId id) {
    if (!freed_.Empty() && freed_.Contains(id)) freed_.Remove(id);
  }
  void OnFree(PageId id) {
    if (!freed_.Contains(id)) freed_.PushBack(id);
  }

 private:
  PageId TakeFreed(absl::FunctionRef<bool(PageId)> is_awaited) {
    const PageId last = freed_.Back();
    for (PageId id = kNoPage; !freed_.Empty() && id != last;
         freed_.MoveToBack(id)) {
      id = freed_.Front();
      if (is_awaited(id)) continue;
      freed_.Remove(id);
      ids_.erase(addresses_[Index(id)].page);
      return id;
    }
    return kNoPage;
  }

  absl::flat_hash_map<VirtualPage, PageId> ids_;
  std::vector<PageAddress> addresses_;
  IndexLists<PageId> freed_;
};

}  // namespace pagesim

#endif  // PAGESIM_PAGESIM_PAGE_IDS_H_
