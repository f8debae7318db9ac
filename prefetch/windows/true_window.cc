#include "prefetch/windows/true_window.h"

#include <algorithm>

namespace pagesim {

TrueWindow::TrueWindow(const WindowConfig& config, const WindowSources& sources)
    : Window(sources.references, sources.memory, config.lookahead),
      references_(sources.references),
      residents_(FarthestPageFor(config, sources)) {
  if (config.lookahead.depends_on_memory()) {
    budget_.emplace(references_, config.lookahead,
                    config.use == WindowUse::kLoadsBlocks ||
                        config.use == WindowUse::kLoadsOnFault,
                    memory_, queue_);
  }
  follows_memory_ = budget_ || residents_;
}

PageId TrueWindow::NextToLoad() {
  const Position end = queue_.end();
  for (Position at = std::max(load_from_, queue_.front() + 1); at < end; ++at) {
    const PageId page = references_[at].page();
    if (memory_[page].is_present()) continue;
    load_from_ = at + 1;
    return page;
  }
  load_from_ = 0;
  has_loads_ = false;
  return kNoPage;
}

PageId TrueWindow::PageAhead(uint64_t ahead) {
  const std::span<const Reference> window = References();
  return ahead < window.size() ? window[ahead].page() : kNoPage;
}

void TrueWindow::ForEachPage(absl::FunctionRef<void(PageId)> visit) {
  for (const Reference reference : References()) visit(reference.page());
}

void TrueWindow::ForEachEntered(absl::FunctionRef<void(FrameId)> visit) {
  const Position end = queue_.end();
  for (Position at = std::max(entered_until_, queue_.front()); at < end; ++at) {
    const PageEntry entry = memory_[references_[at].page()];
    if (entry.is_present()) visit(entry.frame());
  }
  entered_until_ = end;
}

void TrueWindow::OnLoad(PageId page, bool is_present_page) {
  if (budget_) budget_->OnLoad(page, is_present_page);
  if (residents_) residents_->Insert(page);
}

void TrueWindow::OnEvict(PageId page, bool was_forced) {
  if (budget_) budget_->OnEvict(page, was_forced);
  if (residents_) residents_->Erase(page);
}

// The page has no reference to come, so the budget is none the worse for it.
void TrueWindow::OnFree(PageId page, bool was_resident) {
  if (was_resident && residents_) residents_->Erase(page);
}

// If even the page needed last is in the window, then all are.
bool TrueWindow::CoversMemory() {
  if (!residents_) return false;
  residents_->AdvanceTo(queue_.front());
  needed_last_ = residents_->Farthest();
  return needed_last_ != kNoPage && Contains(needed_last_);
}

}  // namespace pagesim
