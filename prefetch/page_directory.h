#ifndef PAGESIM_PREFETCH_PAGE_DIRECTORY_H_
#define PAGESIM_PREFETCH_PAGE_DIRECTORY_H_

#include <cstdint>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "absl/status/status.h"
#include "base/ids.h"
#include "prefetch/predictor.h"

namespace pagesim {

// The ids of pages by address, for predictors that compute with page numbers.
// Nothing may allocate during a run, so a predictor enters beforehand every
// stray page that it could come to name.
//
// An address that is freed and used again has several pages in turn. It stands
// for the first of them that has not been freed. After the last comes a stray
// page, so what a predictor loads does not show whether the trace goes on to
// use that address.
class PageDirectory {
 public:
  static constexpr size_t kMostStrays = size_t{1} << 24;

  explicit PageDirectory(const PredictorSetup& setup);

  std::span<const PageAddress> pages() const { return pages_; }
  PageAddress operator[](PageId page) const { return pages_[Index(page)]; }

  // `step` pages on, or nothing past either end of the address space.
  std::optional<PageAddress> Beside(PageAddress address, int64_t step) const;

  // kNoPage if there is none.
  PageId Find(std::optional<PageAddress> address) const;

  // Enters the `count` pages that follow `address` in steps of `step`.
  absl::Status AddRun(PageAddress address, int64_t step, size_t count);

  // Enters a stray page, unless the address has a page already.
  void Add(PageAddress address);

  // For one of the trace's pages, once it has been freed.
  void Retire(PageId page);

 private:
  size_t most_pages_;
  VirtualPage largest_page_;
  std::vector<PageAddress> pages_;
  absl::flat_hash_map<PageAddress, PageId> ids_;
  absl::flat_hash_map<PageId, PageId> next_at_address_;
  std::vector<bool> is_retired_;
};

}  // namespace pagesim

#endif  // PAGESIM_PREFETCH_PAGE_DIRECTORY_H_
