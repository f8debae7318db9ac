#ifndef PAGESIM_TRACE_SPACES_PRIVATE_PAGES_H_
#define PAGESIM_TRACE_SPACES_PRIVATE_PAGES_H_

#include <cstdint>
#include <vector>

#include "absl/container/btree_map.h"
#include "absl/functional/function_ref.h"
#include "base/ids.h"
#include "trace/spaces/moved_pages.h"

namespace pagesim {

// The living pages that one address space holds, by virtual page. Those of the
// page cache are not among them. Ranges include both their ends.
class PrivatePages {
 public:
  using Entry = MovedPages::Entry;

  // kNoPage if none is there.
  PageId At(uint64_t place) const;
  bool HasMoved(PageId page) const { return moved_.Has(page); }

  // The place must be vacant.
  void Insert(Entry entry) { unmoved_.insert(entry); }

  // Visits the pages in a range. It removes those for which `leaves` is true,
  // and returns them in order of place.
  std::vector<Entry> Sweep(uint64_t first, uint64_t last,
                           absl::FunctionRef<bool(Entry)> leaves);

  // Returns how many pages went, and calls `on_first_move` for those that had
  // never moved. Their new places must be vacant.
  size_t Move(uint64_t first, uint64_t last, uint64_t to,
              absl::FunctionRef<void(Entry)> on_first_move);

 private:
  std::vector<Entry> SweepUnmoved(uint64_t first, uint64_t last,
                                  absl::FunctionRef<bool(Entry)> leaves);

  // Each page is in one of the two.
  absl::btree_map<uint64_t, PageId> unmoved_;
  MovedPages moved_;
};

}  // namespace pagesim

#endif  // PAGESIM_TRACE_SPACES_PRIVATE_PAGES_H_
