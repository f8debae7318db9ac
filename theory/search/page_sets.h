#ifndef PAGESIM_THEORY_SEARCH_PAGE_SETS_H_
#define PAGESIM_THEORY_SEARCH_PAGE_SETS_H_

#include <cstdint>
#include <span>
#include <vector>

#include "absl/status/status.h"
#include "base/ids.h"

namespace pagesim {

// Numbers every full memory: every set of k pages out of N. The sets of k-1
// pages have numbers of their own, and are called *rests*.
class PageSets {
 public:
  // The entries of its tables, which is also about the work of one pass.
  static double Entries(size_t pages, uint64_t frames);
  // Fails if those would be more than the steps that a search may take.
  static absl::Status CheckSize(size_t pages, uint64_t frames,
                                uint64_t search_steps);

  // There must be more pages than frames.
  PageSets(size_t pages, size_t frames);

  size_t size() const { return members_.size() / frames_; }
  size_t rests() const { return with_.size() / pages_; }

  // In rising order.
  std::span<const PageId> Members(size_t set) const {
    return std::span(members_).subspan(set * frames_, frames_);
  }
  // The rest that is left without the member at `place`.
  size_t Without(size_t set, size_t place) const {
    return without_[set * frames_ + place];
  }
  // The page must not be in the rest.
  size_t With(size_t rest, PageId page) const {
    return with_[rest * pages_ + Index(page)];
  }
  size_t Replacing(size_t set, size_t place, PageId page) const {
    return With(Without(set, place), page);
  }

  size_t NumberOf(std::vector<PageId> members) const;

 private:
  size_t Rank(std::span<const PageId> sorted, size_t skipped_place) const;

  size_t pages_;
  size_t frames_;
  // By n and then by r, for r up to the frames. Entries that no rank needs may
  // have wrapped round.
  std::vector<uint32_t> binomials_;
  std::vector<PageId> members_;
  std::vector<uint32_t> without_;
  std::vector<uint32_t> with_;
};

}  // namespace pagesim

#endif  // PAGESIM_THEORY_SEARCH_PAGE_SETS_H_
