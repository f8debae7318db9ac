#ifndef PAGESIM_PREFETCH_WINDOWS_BLOCK_WINDOW_H_
#define PAGESIM_PREFETCH_WINDOWS_BLOCK_WINDOW_H_

#include <algorithm>
#include <utility>

#include "prefetch/windows/true_window.h"

namespace pagesim {

// The window of the papers' block and phase policies. A block is the lookahead
// at its first reference. The window is what is left of the block, and takes in
// nothing until the block is used up or the policy renews it.
class BlockWindow final : public TrueWindow {
 public:
  BlockWindow(const WindowConfig& config, const WindowSources& sources)
      : TrueWindow(config, sources),
        loads_each_block_(config.use == WindowUse::kLoadsBlocks),
        renews_at_(config.use == WindowUse::kRenewsInPhases ? sources.warmup
                                                            : kNever) {
    is_exact_ = config.use != WindowUse::kRenewsInPhases;
    idle_until_ = 0;
  }

  void Advance(Position now, PageId /*page*/) override {
    const bool is_used_up = now >= queue_.end();
    const bool is_renewed = std::exchange(renews_, false) || now == renews_at_;
    if (budget_) {
      queue_.DrainTo(now, TellWatcher());
      if (is_renewed || is_used_up) budget_->SlideTo(now, TellWatcher());
    } else if (is_renewed) {
      queue_.SlideTo(now, TellWatcher());
    } else {
      queue_.EnterBlockOf(now, TellWatcher());
    }
    if (loads_each_block_ && is_used_up) LoadAll();
    // Other blocks can be found afterwards, as they follow from the trace
    // alone.
    idle_until_ = loads_each_block_ || budget_ ? queue_.end() : kNever;
    if (now < renews_at_) idle_until_ = std::min(idle_until_, renews_at_);
  }

 private:
  bool loads_each_block_;
  Position renews_at_;
};

}  // namespace pagesim

#endif  // PAGESIM_PREFETCH_WINDOWS_BLOCK_WINDOW_H_
