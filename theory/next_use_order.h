#ifndef PAGESIM_THEORY_NEXT_USE_ORDER_H_
#define PAGESIM_THEORY_NEXT_USE_ORDER_H_

#include <cstdint>
#include <utility>
#include <vector>

#include "absl/container/btree_set.h"
#include "absl/status/status.h"
#include "base/containers/id_array.h"
#include "base/next_uses.h"
#include "base/status.h"
#include "theory/problem.h"

namespace pagesim {

// Groups of pages, each of which can give up the page that is needed last.
// Among pages that are never needed again, that is the least recently used.
class NextUseOrder {
 public:
  static absl::Status CheckLength(const Problem& problem) {
    return problem.length() <= NextUses::kMostReferences
               ? absl::OkStatus()
               : Error(
                     "an algorithm that reads the future takes fewer than "
                     "2^32 references; use --limit");
  }

  NextUseOrder(const Problem& problem, size_t groups)
      : problem_(problem),
        next_uses_(problem.references, problem.pages),
        keys_(problem.pages),
        groups_(groups) {}

  // Must be called for each reference, while its page is in no group.
  void OnReference(Position at) {
    const Position next = next_uses_.After(at);
    keys_[problem_.PageAt(at)] =
        next == NextUses::kNever ? UINT64_MAX - at : next;
  }

  void Insert(size_t group, PageId page) {
    groups_[group].emplace(keys_[page], page);
  }
  // Returns whether the page was there.
  bool Erase(size_t group, PageId page) {
    return groups_[group].erase({keys_[page], page}) > 0;
  }
  bool Empty(size_t group) const { return groups_[group].empty(); }

  PageId TakeNeededLast(size_t group) {
    const PageId page = groups_[group].rbegin()->second;
    Erase(group, page);
    return page;
  }

 private:
  const Problem& problem_;
  NextUses next_uses_;
  IdArray<PageId, uint64_t> keys_;
  std::vector<absl::btree_set<std::pair<uint64_t, PageId>>> groups_;
};

}  // namespace pagesim

#endif  // PAGESIM_THEORY_NEXT_USE_ORDER_H_
