// The requests that may be served next, in the order that all the paper's
// algorithms share: first every hit, moving the window as far as it goes.
//
//         front                end
//           v                   v
//     ... [ 7  .  2  7  .  2 ]  3 ...        R = 6; a dot has been served
//           '--------'
//
// Each request is looked at once, as it enters. A hit is served at once. A miss
// joins a chain of those that wait for its page. So a request takes constant
// time, however wide the window is.

#ifndef PAGESIM_THEORY_REORDERING_REORDER_WINDOW_H_
#define PAGESIM_THEORY_REORDERING_REORDER_WINDOW_H_

#include <algorithm>
#include <bit>
#include <cstdint>
#include <utility>

#include "base/containers/id_array.h"
#include "base/containers/large_vector.h"
#include "base/ids.h"
#include "theory/ledger.h"
#include "theory/problem.h"

namespace pagesim {

class ReorderWindow {
 public:
  static constexpr Position kNone = SIZE_MAX;

  ReorderWindow(const Problem& problem, const Ledger& ledger)
      : problem_(problem),
        ledger_(ledger),
        width_(std::min<uint64_t>(problem.reorder, problem.length())),
        mask_(std::bit_ceil(width_ + 1) - 1),
        gaps_(mask_ + 1),
        firsts_(mask_ + 1),
        lasts_(problem.pages, kNoSlot),
        stop_(problem.length()) {}

  // Serves no request from `stop` on, until that is raised.
  void StopAt(Position stop) { stop_ = stop; }

  // The first request in the window that needs no load, or kNone. The caller
  // must serve it, and evict nothing before this has returned kNone.
  Position TakeHit() {
    if (chain_ != kNone) {
      const uint32_t gap = std::exchange(gaps_[chain_ & mask_], kServed);
      return std::exchange(chain_, gap == kLast ? kNone : chain_ + gap);
    }
    while (end_ < stop_ && (!has_misses() || end_ < first_miss() + width_)) {
      const PageId page = problem_.PageAt(end_);
      if (!ledger_.Lacks(page)) return end_++;
      Wait(end_++, page);
    }
    return kNone;
  }

  // For when there is no hit. `first` is the first unserved request to a page
  // that the caller loads. All that wait for it become hits.
  void Release(Position first) {
    lasts_[problem_.PageAt(first)] = kNoSlot;
    chain_ = first;
    while (has_misses() &&
           (first_miss() == first || gaps_[first_miss() & mask_] == kServed))
      ++taken_;
  }

  // What a greedy algorithm serves next: a hit, or else the first request.
  Position TakeNext() {
    const Position hit = TakeHit();
    if (hit != kNone || !has_misses()) return hit;
    Release(first_miss());
    return TakeHit();
  }

  // Where the window starts as `taken` is about to be served.
  Position FrontAt(Position taken) const {
    return has_misses() ? std::min(taken, first_miss()) : taken;
  }

  // Starts bringing the state of a page that enters soon into the host's cache,
  // and returns that page.
  [[gnu::always_inline]] PageId CacheNextAhead() const {
    constexpr size_t kDistance = 32;
    const PageId page =
        problem_.PageAt(std::min(end_ + kDistance, problem_.length() - 1));
    ledger_.CacheAhead(page);
    lasts_.CacheAhead(page);
    return page;
  }

 private:
  static constexpr uint32_t kNoSlot = UINT32_MAX;
  static constexpr uint32_t kLast = 0;
  static constexpr uint32_t kServed = UINT32_MAX;

  bool has_misses() const { return taken_ < added_; }
  Position first_miss() const { return firsts_[taken_ & mask_]; }

  void Wait(Position at, PageId page) {
    const auto slot = static_cast<uint32_t>(at & mask_);
    const uint32_t last = std::exchange(lasts_[page], slot);
    gaps_[slot] = kLast;
    if (last == kNoSlot) {
      firsts_[added_++ & mask_] = at;
    } else {
      gaps_[last] = static_cast<uint32_t>((slot - last) & mask_);
    }
  }

  const Problem& problem_;
  const Ledger& ledger_;
  size_t width_;
  size_t mask_;
  // A ring by position: how far to the next in its chain.
  LargeVector<uint32_t> gaps_;
  LargeVector<Position> firsts_;  // A queue of the chains' first requests.
  size_t added_ = 0;
  size_t taken_ = 0;
  IdArray<PageId, uint32_t> lasts_;  // The slot of the last in its chain.
  Position chain_ = kNone;           // The rest of the chain that was released.
  Position end_ = 0;
  Position stop_;
};

}  // namespace pagesim

#endif  // PAGESIM_THEORY_REORDERING_REORDER_WINDOW_H_
