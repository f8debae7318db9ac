#ifndef PAGESIM_REPLACEMENT_PREDICTED_WINDOW_H_
#define PAGESIM_REPLACEMENT_PREDICTED_WINDOW_H_

#include <cstdint>

#include "absl/functional/function_ref.h"
#include "base/id_array.h"
#include "base/index_lists.h"
#include "prefetch/predictor.h"
#include "prefetch/prefetch_queue.h"
#include "replacement/frame_table.h"

namespace pagesim {

// Lets a predictor fill the queue, and keeps what the pager needs to know of
// its pages: which are resident, and which wait to be loaded ahead. The present
// page is always in the queue.
class PredictedWindow final : private Forecast {
 public:
  PredictedWindow(Predictor& predictor, PrefetchQueue& queue,
                  const FrameTable& frames);

  // A request has arrived. `on_leave` is as for PrefetchQueue::Watch. Returns
  // whether this is the first use of a page that was loaded ahead.
  bool Advance(PageId page, absl::FunctionRef<void(PageId)> on_leave);

  void OnLoad(PageId page);
  void OnEvict(PageId page);

  bool shields_all() const { return shielded_ == frames_.resident(); }

  // The resident page that is expected last, when all are shielded.
  PageId Farthest();

  // The queued page that has waited longest, which the caller must then load.
  // kNoPage if none waits, or if its frame would cost another queued page.
  PageId TakePrefetch();

  // For the end of a warm-up, whose prefetches are not counted.
  void ForgetPrefetches();

 private:
  struct Page {
    bool is_unused_prefetch = false;
  };

  void Add(PageId page) override;
  void Remove(PageId page) override;
  bool IsResident(PageId page) const override {
    return frames_.FrameOf(page) != kNoFrame;
  }

  Predictor& predictor_;
  PrefetchQueue& queue_;
  const FrameTable& frames_;
  // During Advance.
  const absl::FunctionRef<void(PageId)>* on_leave_ = nullptr;
  PageId present_ = kNoPage;
  size_t shielded_ = 0;
  IndexLists<PageId> waiting_;  // Queued and not resident.
  IdArray<PageId, Page> pages_;
  IdArray<FrameId, uint64_t> met_in_;  // The last call of Farthest that met it.
  uint64_t searches_ = 0;
};

}  // namespace pagesim

#endif  // PAGESIM_REPLACEMENT_PREDICTED_WINDOW_H_
