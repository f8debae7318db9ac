#ifndef PAGESIM_PREFETCH_WINDOWS_TRUE_WINDOW_H_
#define PAGESIM_PREFETCH_WINDOWS_TRUE_WINDOW_H_

#include <memory>
#include <optional>
#include <span>

#include "prefetch/farthest_page.h"
#include "prefetch/fault_budget.h"
#include "prefetch/make_window.h"
#include "prefetch/window.h"

namespace pagesim {

// What the windows share that are a stretch of the trace itself. They differ
// in when that stretch moves.
class TrueWindow : public Window {
 public:
  PageId NextToLoad() final;
  PageId PageAhead(uint64_t ahead) final;
  void ForEachPage(absl::FunctionRef<void(PageId)> visit) final;
  void ForEachEntered(absl::FunctionRef<void(FrameId)> visit) final;

  void OnLoad(PageId page, bool is_present_page) final;
  void OnEvict(PageId page, bool was_forced) final;
  void OnFree(PageId page, bool was_resident) final;
  bool CoversMemory() final;
  PageId NeededLast() final { return needed_last_; }

 protected:
  TrueWindow(const WindowConfig& config, const WindowSources& sources);

  std::span<const Reference> references_;
  std::optional<FaultBudget> budget_;  // For natural and resource lookahead.
  // While has_loads_, the first reference that NextToLoad has not looked at.
  Position load_from_ = 0;

 private:
  std::unique_ptr<FarthestPage> residents_;  // If it can cover memory.
  PageId needed_last_ = kNoPage;
  Position entered_until_ = 0;
};

}  // namespace pagesim

#endif  // PAGESIM_PREFETCH_WINDOWS_TRUE_WINDOW_H_
