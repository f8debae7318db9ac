#ifndef PAGESIM_VM_LINUX_NEIGHBOURHOOD_H_
#define PAGESIM_VM_LINUX_NEIGHBOURHOOD_H_

#include <cstdint>
#include <span>
#include <vector>

#include "base/backing.h"
#include "vm/linux/kernel_model.h"
#include "vm/linux/page_tables.h"

namespace pagesim {

class SharedReferences;

// Every page that Linux could load for a trace, and which lie next to which.
// Nothing may allocate during a run, so the pages that the trace never uses get
// their ids here, after the trace's own. These are the *strays*.
//
// A page's *home* is its place in its file, or else its first address. A home
// that is freed and used again has several pages in turn. In a file, the last
// of them is a stray, since read-ahead can always load one more.
//
// It depends on no policy and no limit, so the runs of a grid share it.
class Neighbourhood {
 public:
  // Which page each home has now, during one run.
  class Residents {
   public:
    explicit Residents(const Neighbourhood& pages)
        : pages_(pages),
          at_home_(pages.first_at_home_),
          is_freed_(pages.home_of_.size()) {}

    // The page that lives so many places on. kNoPage past the end of a file.
    PageId Beside(PageId page, int64_t step) const;
    void OnFree(PageId page);

   private:
    const Neighbourhood& pages_;
    std::vector<PageId> at_home_;
    std::vector<bool> is_freed_;
  };

  Neighbourhood(const SharedReferences& shared, const KernelModel& model);

  bool Serves(const KernelModel& model) const {
    return model.read_ahead == read_ahead_ &&
           model.has_huge_pages == has_huge_pages_;
  }

  // By PageId.
  std::span<const PageAddress> addresses() const { return addresses_; }
  std::span<const Backing> backings() const { return backings_; }
  const std::vector<bool>& code() const { return is_code_; }

  PageAddress HomeOf(PageId page) const {
    return homes_[home_of_[Index(page)]];
  }
  const PageTableHistory& tables() const { return tables_; }

 private:
  void SortByHome(std::span<const PageAddress> homes);

  uint64_t read_ahead_;
  bool has_huge_pages_;
  PageTableHistory tables_;
  std::vector<PageAddress> addresses_;
  std::vector<Backing> backings_;
  std::vector<bool> is_code_;

  // In order, so that a neighbour is found by counting.
  std::vector<PageAddress> homes_;
  std::vector<PageId> first_at_home_;
  // By PageId. They leave out the strays of huge pages.
  std::vector<uint32_t> home_of_;
  std::vector<PageId> next_at_home_;
};

}  // namespace pagesim

#endif  // PAGESIM_VM_LINUX_NEIGHBOURHOOD_H_
