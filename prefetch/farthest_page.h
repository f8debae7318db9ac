#ifndef PAGESIM_PREFETCH_FARTHEST_PAGE_H_
#define PAGESIM_PREFETCH_FARTHEST_PAGE_H_

#include <span>

#include "base/containers/bit_tree.h"
#include "base/containers/id_array.h"
#include "base/ids.h"
#include "base/next_uses.h"

namespace pagesim {

// Tells which of a changing set of pages is referenced last. A window keeps
// the resident pages in one when it is wide enough to cover them all.
class FarthestPage {
 public:
  FarthestPage(std::span<const Reference> references, size_t pages,
               const NextUses& next_uses)
      : references_(references),
        next_uses_(next_uses),
        pages_(pages),
        upcoming_(references.size()) {
    for (size_t index = 0; index < pages; ++index) {
      const auto page = static_cast<PageId>(index);
      pages_[page].next_use = static_cast<uint32_t>(next_uses.First(page));
    }
  }

  // Puts the references before `now` in the past.
  void AdvanceTo(Position now) {
    for (; now_ < now; ++now_) {
      State& state = pages_[references_[now_].page()];
      state.next_use = static_cast<uint32_t>(next_uses_.After(now_));
      // The old position stays in upcoming_: the past is never the largest.
      if (state.is_member) Enter(state);
    }
  }

  void Insert(PageId page) {
    pages_[page].is_member = true;
    Enter(pages_[page]);
  }

  void Erase(PageId page) {
    State& state = pages_[page];
    state.is_member = false;
    if (state.next_use == NextUses::kNever) {
      --never_again_;
    } else {
      upcoming_.Erase(state.next_use);
    }
  }

  // kNoPage if some member is never referenced again. The set must not be
  // empty.
  PageId Farthest() const {
    return never_again_ > 0 ? kNoPage : references_[upcoming_.Largest()].page();
  }

 private:
  struct State {
    uint32_t next_use = 0;
    bool is_member = false;
  };

  void Enter(const State& state) {
    if (state.next_use == NextUses::kNever) {
      ++never_again_;
    } else {
      upcoming_.Insert(state.next_use);
    }
  }

  std::span<const Reference> references_;
  const NextUses& next_uses_;
  IdArray<PageId, State> pages_;
  BitTree upcoming_;  // The members' next uses.
  size_t never_again_ = 0;
  Position now_ = 0;
};

}  // namespace pagesim

#endif  // PAGESIM_PREFETCH_FARTHEST_PAGE_H_
