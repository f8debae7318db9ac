#include "prefetch/announcements.h"

#include <algorithm>

#include "base/check.h"

namespace pagesim {

Announcements::Announcements(Lookahead lookahead, size_t pages, size_t capacity)
    : lookahead_(lookahead),
      capacity_(capacity),
      // A whole window may have been withdrawn, and still be shown.
      ring_(enabled() ? 2 * capacity : 0),
      shown_(enabled() ? pages : 0),
      waiting_(enabled() ? pages : 0) {}

void Announcements::Push(PageId page) {
  PAGESIM_CHECK(enabled() && !full());
  ring_[back_++ % ring_.size()] = page;
  waiting_.Add(page);
}

void Announcements::Clear() {
  while (front_ < back_) waiting_.Remove(At(front_++));
  front_ = back_ = shown_to_;
}

void Announcements::Advance(PageId page, PredictedPages& predicted) {
  for (; shown_from_ < front_; ++shown_from_) {
    shown_.Remove(At(shown_from_));
    predicted.Remove(At(shown_from_));
  }
  const bool is_announced = IsNext(page);
  // The window besides the present reference.
  const auto ahead = [&]() -> uint64_t {
    if (lookahead_.model == LookaheadModel::kStrong)
      return shown_.distinct - (shown_.counts[page] > 0 ? 1 : 0);
    return shown_to_ - std::min(front_ + (is_announced ? 1 : 0), shown_to_);
  };
  for (; shown_to_ < back_ && ahead() < lookahead_.size; ++shown_to_) {
    shown_.Add(At(shown_to_));
    predicted.Add(At(shown_to_));
  }
  // A reference that was not announced takes the place of the last that was.
  while (ahead() > lookahead_.size) {
    shown_.Remove(At(--shown_to_));
    predicted.Remove(At(shown_to_));
  }
  if (is_announced) waiting_.Remove(At(front_++));
}

void Announcements::InOrder(absl::FunctionRef<bool(PageId)> visit) const {
  for (uint64_t place = shown_from_; place < shown_to_; ++place) {
    if (!visit(At(place))) return;
  }
}

}  // namespace pagesim
