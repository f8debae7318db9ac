#ifndef PAGESIM_PREFETCH_RUN_PREDICTOR_H_
#define PAGESIM_PREFETCH_RUN_PREDICTOR_H_

#include <cstdint>
#include <vector>

#include "prefetch/page_directory.h"
#include "prefetch/predictor.h"

namespace pagesim {

// A predictor whose guess is always a run of evenly spaced pages.
class RunPredictor : public Predictor {
 public:
  std::span<const PageAddress> pages() const final {
    return directory_.pages();
  }
  void OnFree(PageId page) final { directory_.Retire(page); }
  void InOrder(absl::FunctionRef<bool(PageId)> visit) const final;

 protected:
  // `directory` must hold every page of every run.
  RunPredictor(PageDirectory directory, size_t longest_run)
      : directory_(std::move(directory)), ring_(longest_run) {}

  const PageDirectory& directory() const { return directory_; }

  // Makes the queue the `count` pages that follow `origin` in steps of `step`,
  // or as many as fit. Moving one step along a run takes constant time.
  void Expect(PageAddress origin, int64_t step, size_t count,
              PredictedPages& predicted);

 private:
  PageId At(size_t index) const {
    return ring_[(front_ + index) % ring_.size()];
  }

  PageDirectory directory_;
  std::vector<PageId> ring_;
  size_t front_ = 0;
  size_t size_ = 0;
  PageAddress origin_;
  int64_t step_ = 0;
};

}  // namespace pagesim

#endif  // PAGESIM_PREFETCH_RUN_PREDICTOR_H_
