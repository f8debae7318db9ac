#ifndef PAGESIM_PREFETCH_WINDOWS_SLIDING_WINDOW_H_
#define PAGESIM_PREFETCH_WINDOWS_SLIDING_WINDOW_H_

#include "prefetch/windows/true_window.h"

namespace pagesim {

// Strong or weak lookahead: at each reference, the window is the next l pages
// or the next l references. It is only looked at to choose a victim, so it
// stands still through a run of hits.
class SlidingWindow final : public TrueWindow {
 public:
  SlidingWindow(const WindowConfig& config, const WindowSources& sources)
      : TrueWindow(config, sources), takes_strides_(sources.takes_strides) {}

  void Advance(Position now, PageId /*page*/) override {
    if (takes_strides_) {
      queue_.StrideTo(now, TellWatcher());
    } else {
      queue_.SlideTo(now, TellWatcher());
    }
  }

 private:
  bool takes_strides_;
};

}  // namespace pagesim

#endif  // PAGESIM_PREFETCH_WINDOWS_SLIDING_WINDOW_H_
