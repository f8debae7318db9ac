// The future as a running program announces it, for a pager that has no trace.
//
//        shown_from_    front_         shown_to_       back_
//             v           v                v             v
//     ...     1           7  0  7  7  0  2     3  1  4
//          used up      the window, l = 2    not yet shown
//
// The policy's queue can be changed only as a reference arrives, so
// announcements that are used up or withdrawn stay in it until the next.

#ifndef PAGESIM_PREFETCH_ANNOUNCEMENTS_H_
#define PAGESIM_PREFETCH_ANNOUNCEMENTS_H_

#include <cstdint>
#include <span>
#include <vector>

#include "base/containers/id_array.h"
#include "base/ids.h"
#include "prefetch/lookahead.h"
#include "prefetch/predictor.h"

namespace pagesim {

class Announcements final : public Predictor {
 public:
  static constexpr PredictorInfo kInfo = {
      .name = "announced",
      .summary = "What the caller announces.",
      .make = nullptr};

  // The lookahead must be strong or weak. At most `capacity` wait at one time.
  Announcements(Lookahead lookahead, size_t pages, size_t capacity);

  bool enabled() const { return lookahead_.size > 0; }
  bool full() const { return back_ - front_ == capacity_; }
  bool IsNext(PageId page) const {
    return front_ < back_ && At(front_) == page;
  }
  bool IsWaiting(PageId page) const {
    return enabled() && waiting_.counts[page] > 0;
  }
  bool WantsMore() const {
    return enabled() && (lookahead_.model == LookaheadModel::kWeak
                             ? back_ - front_
                             : waiting_.distinct) <= lookahead_.size;
  }

  void Push(PageId page);
  void Clear();

  std::span<const PageAddress> pages() const override { return {}; }
  void Advance(PageId page, PredictedPages& predicted) override;
  void InOrder(absl::FunctionRef<bool(PageId)> visit) const override;

 private:
  // A multiset of pages.
  struct Census {
    explicit Census(size_t pages) : counts(pages) {}

    void Add(PageId page) { distinct += counts[page]++ == 0 ? 1U : 0U; }
    void Remove(PageId page) { distinct -= --counts[page] == 0 ? 1U : 0U; }

    IdArray<PageId, uint32_t> counts;
    size_t distinct = 0;
  };

  PageId At(uint64_t place) const { return ring_[place % ring_.size()]; }

  Lookahead lookahead_;
  size_t capacity_;
  std::vector<PageId> ring_;
  uint64_t shown_from_ = 0;
  uint64_t front_ = 0;
  uint64_t shown_to_ = 0;
  uint64_t back_ = 0;
  Census shown_;
  Census waiting_;
};

}  // namespace pagesim

#endif  // PAGESIM_PREFETCH_ANNOUNCEMENTS_H_
