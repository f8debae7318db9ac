#ifndef PAGESIM_THEORY_LRU_CACHE_H_
#define PAGESIM_THEORY_LRU_CACHE_H_

#include "base/containers/index_lists.h"
#include "base/ids.h"
#include "theory/ledger.h"

namespace pagesim {

// The resident pages by their last use, for the algorithms that build on LRU.
class LruCache {
 public:
  LruCache(const Problem& problem, Ledger& ledger)
      : problem_(problem), ledger_(ledger), order_(problem.pages) {}

  void Serve(Position at) {
    const PageId page = problem_.PageAt(at);
    if (ledger_.Lacks(page)) {
      while (!ledger_.HasRoomFor(page)) Evict(order_.Front());
      ledger_.Load(page);
      order_.PushBack(page);
    } else {
      Touch(page);
    }
    ledger_.Serve(at);
  }

  // Serves the references from `begin` to `end`, in blocks of at most as many
  // as there are frames. It never evicts a page of the present block.
  void ServeInBlocks(Position begin, Position end, size_t block) {
    while (begin < end) {
      const Position stop = std::min(begin + block, end);
      for (Position at = begin; at < stop; ++at) Touch(problem_.PageAt(at));
      while (begin < stop) Serve(begin++);
    }
  }

  void Evict(PageId page) {
    order_.Remove(page);
    ledger_.Evict(page);
  }

  template <typename Visit>
  void ForEachPage(Visit visit) const {
    for (PageId page = order_.Front(); page != order_.End();
         page = order_.Next(page))
      visit(page);
  }

  [[gnu::always_inline]] void CacheAhead(PageId page) const {
    order_.CacheAhead(page);
  }

 private:
  void Touch(PageId page) {
    if (ledger_.Holds(page)) order_.MoveToBack(page);
  }

  const Problem& problem_;
  Ledger& ledger_;
  IndexLists<PageId> order_;
};

}  // namespace pagesim

#endif  // PAGESIM_THEORY_LRU_CACHE_H_
