#ifndef PAGESIM_VM_LINUX_NEIGHBOURHOOD_H_
#define PAGESIM_VM_LINUX_NEIGHBOURHOOD_H_

#include <cstdint>
#include <span>
#include <vector>

#include "base/backing.h"
#include "prefetch/page_directory.h"
#include "trace/event_log.h"
#include "vm/linux/kernel_model.h"
#include "vm/linux/page_tables.h"
#include "vm/shared_references.h"

namespace pagesim {

// Every page that Linux could load for a trace, and which lie next to which.
// Nothing may allocate during a run, so the pages that the trace never uses get
// their ids here, after the trace's own.
class Neighbourhood {
 public:
  Neighbourhood(const SharedReferences& shared, const KernelModel& model);

  // By PageId.
  std::span<const PageAddress> addresses() const { return addresses_; }
  std::span<const Backing> backings() const { return backings_; }
  const std::vector<bool>& code() const { return is_code_; }

  // A page's *home* is its place in its file, or else its first address.
  PageAddress HomeOf(PageId page) const { return directory_[page]; }
  // The page that lives so many places on. kNoPage past the end of a file.
  PageId Beside(PageId page, int64_t step) const;
  void OnFree(PageId page);

  const PageTableHistory& tables() const { return tables_; }

 private:
  void AddStraysOfFiles(std::span<const uint64_t> sizes, uint64_t reach);

  size_t own_pages_;
  PageDirectory directory_;
  PageTableHistory tables_;
  std::vector<PageAddress> addresses_;
  std::vector<Backing> backings_;
  std::vector<bool> is_code_;
};

}  // namespace pagesim

#endif  // PAGESIM_VM_LINUX_NEIGHBOURHOOD_H_
