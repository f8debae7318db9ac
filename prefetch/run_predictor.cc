#include "prefetch/run_predictor.h"

#include <algorithm>

#include "base/check.h"

namespace pagesim {

void RunPredictor::InOrder(absl::FunctionRef<bool(PageId)> visit) const {
  for (size_t index = 0; index < size_; ++index) {
    if (!visit(At(index))) return;
  }
}

void RunPredictor::Expect(PageAddress origin, int64_t step, size_t count,
                          PredictedPages& predicted) {
  if (size_ > 0 && directory_[At(0)] == origin) {
    predicted.Remove(At(0));
    ++front_;
    --size_;
    origin_ = origin;
  }
  count = std::min(count, ring_.size());
  const size_t kept = origin == origin_ && step == step_ ? count : 0;
  while (size_ > kept) predicted.Remove(At(--size_));
  origin_ = origin;
  step_ = step;

  while (size_ < count) {
    const auto next = directory_.Beside(
        size_ == 0 ? origin : directory_[At(size_ - 1)], step);
    if (!next) return;
    const PageId page = directory_.Find(next);
    PAGESIM_CHECK(page != kNoPage);
    ring_[(front_ + size_++) % ring_.size()] = page;
    predicted.Add(page);
  }
}

}  // namespace pagesim
