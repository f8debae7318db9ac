#ifndef PAGESIM_PREFETCH_WINDOWS_FAULT_BOUNDED_WINDOW_H_
#define PAGESIM_PREFETCH_WINDOWS_FAULT_BOUNDED_WINDOW_H_

#include "prefetch/windows/true_window.h"

namespace pagesim {

// Natural or resource lookahead: a sliding window that reaches as far as l
// faults. fault_budget.h finds its end.
class FaultBoundedWindow final : public TrueWindow {
 public:
  FaultBoundedWindow(const WindowConfig& config, const WindowSources& sources)
      : TrueWindow(config, sources) {}

  void Advance(Position now, PageId /*page*/) override {
    budget_->SlideTo(now, TellWatcher());
  }
};

}  // namespace pagesim

#endif  // PAGESIM_PREFETCH_WINDOWS_FAULT_BOUNDED_WINDOW_H_
