#ifndef PAGESIM_THEORY_REORDERING_MARKS_H_
#define PAGESIM_THEORY_REORDERING_MARKS_H_

#include <utility>
#include <vector>

#include "base/containers/id_array.h"
#include "base/ids.h"
#include "base/random.h"
#include "theory/ledger.h"
#include "theory/problem.h"

namespace pagesim {

// The resident pages of a randomised marking algorithm, with the unmarked
// first. Every operation takes constant time.
class Marks {
 public:
  explicit Marks(const Problem& problem)
      : places_(problem.pages), random_(problem.seed) {}

  bool all_marked() const { return unmarked_ == 0; }
  void EraseAll() { unmarked_ = pages_.size(); }

  // Whether a request to `page` needs a victim when every page is marked.
  bool EndsPhase(PageId page, const Ledger& ledger) const {
    return all_marked() && ledger.Lacks(page) && !ledger.HasRoomFor(page);
  }

  // Marks `page`. If it needs a frame, `evict` is given a random unmarked page.
  // The caller then loads it.
  template <typename Evict>
  void Mark(PageId page, const Ledger& ledger, Evict evict) {
    if (ledger.Lacks(page) && ledger.HasRoomFor(page)) {
      Add(page);
    } else if (ledger.Lacks(page)) {
      if (all_marked()) EraseAll();
      const size_t place = random_.Below(unmarked_);
      evict(pages_[place]);
      Put(page, place);
    }
    if (places_[page] >= unmarked_) return;
    Put(pages_[--unmarked_], places_[page]);
    Put(page, unmarked_);
  }

  // One step of the marking algorithm.
  void Serve(Position at, PageId page, Ledger& ledger) {
    Mark(page, ledger, [&](PageId victim) { ledger.Evict(victim); });
    if (ledger.Lacks(page)) ledger.Load(page);
    ledger.Serve(at);
  }

  // For a memory that something else has changed: Forget, then Add each page.
  void Forget() {
    pages_.clear();
    unmarked_ = 0;
  }

  void Add(PageId page) {
    pages_.emplace_back();
    Put(page, pages_.size() - 1);
  }

 private:
  void Put(PageId page, size_t place) {
    pages_[place] = page;
    places_[page] = static_cast<uint32_t>(place);
  }

  std::vector<PageId> pages_;
  size_t unmarked_ = 0;
  IdArray<PageId, uint32_t> places_;
  Random random_;
};

}  // namespace pagesim

#endif  // PAGESIM_THEORY_REORDERING_MARKS_H_
