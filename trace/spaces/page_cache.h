#ifndef PAGESIM_TRACE_SPACES_PAGE_CACHE_H_
#define PAGESIM_TRACE_SPACES_PAGE_CACHE_H_

#include <cstdint>
#include <utility>
#include <vector>

#include "absl/container/btree_map.h"
#include "absl/container/flat_hash_map.h"
#include "absl/functional/function_ref.h"
#include "base/ids.h"
#include "trace/spaces/page_lives.h"
#include "trace/spaces/region_map.h"

namespace pagesim {

// The pages of files. A file's page is one page, whoever maps it or reads it,
// and it lives until the file loses it. Whether it is in memory meanwhile is
// for a run to say. Ranges are of pages, and include both their ends.
class PageCache {
 public:
  // The page at `index` of a file. If it is new, `user` becomes its address.
  PageId FindOrBegin(FileId file, uint64_t index, PageAddress user,
                     PageLives& lives);
  bool Has(PageId page) const { return places_.contains(page); }
  // The file and the index of a page that it has.
  std::pair<FileId, uint64_t> PlaceOf(PageId page) const {
    return places_.at(page);
  }

  // For the pages that it will begin from now on.
  void KeepInMemory(FileId file) { FileOf(file).is_tmpfs = true; }
  bool IsTmpfs(FileId file) { return FileOf(file).is_tmpfs; }

  void MarkWritten(PageId page);
  // Those that have been written since they were last taken.
  std::vector<PageId> TakeWritten(FileId file, uint64_t first, uint64_t last);

  // Removes and returns the pages for which `leaves(index, page)` is true.
  std::vector<PageId> Sweep(FileId file, uint64_t first, uint64_t last,
                            absl::FunctionRef<bool(uint64_t, PageId)> leaves);

  // A file that has been deleted lives for as long as a region maps it. The
  // last two return its pages, if this is its end.
  void OnMap(const Region& region);
  std::vector<PageId> OnUnmap(const Region& region);
  std::vector<PageId> Delete(FileId file);

 private:
  struct File {
    absl::btree_map<uint64_t, PageId> pages;
    absl::btree_map<uint64_t, PageId> written;
    uint64_t mapped = 0;  // The sum of its regions' lengths.
    bool is_tmpfs = false;
    bool is_deleted = false;
  };

  File& FileOf(FileId file);
  std::vector<PageId> TakeIfGone(FileId id);

  std::vector<File> files_;  // By FileId.
  absl::flat_hash_map<PageId, std::pair<FileId, uint64_t>> places_;
};

}  // namespace pagesim

#endif  // PAGESIM_TRACE_SPACES_PAGE_CACHE_H_
