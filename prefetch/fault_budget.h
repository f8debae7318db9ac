// Where a natural or a resource-bounded window ends. Both take in references
// until l faults are spent, and differ in what they call a fault.
//
// Natural: the first reference in the window to a page that is not resident.
//
// Resource: also any reference whose page cannot be kept until then. A policy
// that sees the window serves it as MIN does, so this asks whether MIN could.
// To keep a page from one reference to its next is to book one of k-1 frames
// for the time between; the kth serves the present reference. Taking the
// references in order, and booking the frame that fell free last, keeps the
// most pages. So a reference is judged once, when it enters the window.

#ifndef PAGESIM_PREFETCH_FAULT_BUDGET_H_
#define PAGESIM_PREFETCH_FAULT_BUDGET_H_

#include <cstddef>
#include <span>

#include "base/containers/bit_tree.h"
#include "base/containers/id_array.h"
#include "base/ids.h"
#include "base/page_entry.h"
#include "prefetch/lookahead.h"
#include "prefetch/prefetch_queue.h"

namespace pagesim {

class FaultBudget {
 public:
  // A window that is loaded at once must also fit in memory.
  FaultBudget(std::span<const Reference> references, Lookahead lookahead,
              bool must_fit, Residency memory, PrefetchQueue& queue);

  // As PrefetchQueue::SlideTo.
  template <typename OnLeave>
  void SlideTo(Position now, OnLeave on_leave) {
    if (now == slid_at_) return;
    slid_at_ = now;
    if (is_stale_) {
      queue_.Restart(now, on_leave);
      Forget();
    }
    queue_.SlideWhile(now, on_leave, [this](Position at, size_t pages) {
      return Admit(at, pages);
    });
  }

  void OnLoad(PageId page, bool is_requested);
  // A forced eviction is MIN's. Any other from the window upsets the count.
  void OnEvict(PageId page, bool was_forced);

 private:
  // Whether reference `at` may join a window of so many pages.
  bool Admit(Position at, size_t pages);
  // Books a frame for the references in [from, to), if one is free.
  bool Book(Position from, Position to);
  void Forget();

  // BitTree finds the next member, and we need the one before.
  size_t Mirrored(Position at) const { return references_.size() - at; }

  std::span<const Reference> references_;
  Residency memory_;
  PrefetchQueue& queue_;
  uint64_t budget_;
  size_t most_pages_;
  bool plans_;  // Whether the model is resource.

  uint64_t spent_ = 0;
  Position slid_at_ = SIZE_MAX;
  bool is_stale_ = false;

  IdArray<PageId, Position> last_request_;  // Of the pages in the window.
  BitTree free_from_;                       // Of the frames ever booked.
  size_t never_booked_;
};

}  // namespace pagesim

#endif  // PAGESIM_PREFETCH_FAULT_BUDGET_H_
