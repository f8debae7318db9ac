#include "prefetch/windows/predicted_window.h"

#include <algorithm>
#include <utility>

namespace pagesim {

PredictedWindow::PredictedWindow(const WindowConfig& config,
                                 const WindowSources& sources)
    : Window(sources.references, sources.memory,
             {std::max<uint64_t>(config.lookahead.size, 1),
              config.lookahead.model}),
      predictor_(sources.predictor),
      pinned_(config.pins ? memory_.entries.size() : 0, 2),
      pins_(config.pins),
      prefetches_(config.prefetches),
      waiting_(prefetches_ ? memory_.entries.size() : 0),
      is_freed_(prefetches_ ? memory_.entries.size() : 0),
      entered_(memory_.frames),
      residents_(FarthestPageFor(config, sources)),
      met_in_(memory_.frames) {
  // Without a predictor, a hit changes nothing that a victim depends on.
  if (predictor_ != nullptr) idle_until_ = 0;
  is_exact_ = false;
  follows_memory_ = true;
}

void PredictedWindow::Advance(Position now, PageId page) {
  now_ = now;
  const PageId previous = std::exchange(present_, page);
  if (page != previous) Add(page);
  if (predictor_ != nullptr) predictor_->Advance(page, *this);
  if (page != previous && previous != kNoPage) Remove(previous);
  has_loads_ = prefetches_ && !waiting_.Empty();
}

void PredictedWindow::Pin(PageId page, bool is_pinned) {
  if (pinned_.Contains(page) == is_pinned) return;
  is_pinned ? pinned_.PushBack(page, IsResident(page) ? kResident : kAbsent)
            : pinned_.Remove(page);
  is_pinned ? Add(page) : Remove(page);
  pinned_pages_ = is_pinned ? pinned_pages_ + 1 : pinned_pages_ - 1;
}

PageId PredictedWindow::NextToLoad() {
  return waiting_.Empty() || covered_ == memory_.frames ? kNoPage
                                                        : waiting_.Front();
}

void PredictedWindow::ForEachPage(absl::FunctionRef<void(PageId)> visit) {
  for (const size_t list : {kResident, kAbsent}) {
    for (PageId page = pinned_.Front(list); page != pinned_.End(list);
         page = pinned_.Next(page))
      visit(page);
  }
  if (predictor_ == nullptr) return;
  predictor_->InOrder([&](PageId page) {
    visit(page);
    return true;
  });
}

void PredictedWindow::ForEachEntered(absl::FunctionRef<void(FrameId)> visit) {
  reports_entries_ = true;
  while (!entered_.Empty()) {
    const size_t frame = entered_.Largest();
    entered_.Erase(frame);
    visit(static_cast<FrameId>(frame));
  }
}

void PredictedWindow::Add(PageId page) {
  if (!queue_.Add(page)) return;
  if (IsResident(page)) {
    ++covered_;
    if (reports_entries_) entered_.Insert(Index(memory_[page].frame()));
  } else if (MayPrefetch(page)) {
    waiting_.PushBack(page);
  }
}

void PredictedWindow::Remove(PageId page) {
  if (!queue_.Remove(page, TellWatcher())) return;
  if (IsResident(page)) {
    --covered_;
  } else if (MayPrefetch(page)) {
    waiting_.Remove(page);
  }
}

void PredictedWindow::OnLoad(PageId page, bool /*is_present_page*/) {
  ++resident_;
  if (residents_) residents_->Insert(page);
  // Linux's read-ahead loads pages that are not in the window.
  if (!Contains(page)) return;
  ++covered_;
  if (IsPinned(page)) pinned_.MoveToBack(page, kResident);
  if (prefetches_ && waiting_.Contains(page)) waiting_.Remove(page);
}

void PredictedWindow::OnEvict(PageId page, bool /*was_forced*/) {
  --resident_;
  if (residents_) residents_->Erase(page);
  if (!Contains(page)) return;
  --covered_;
  if (IsPinned(page)) pinned_.MoveToBack(page, kAbsent);
  if (prefetches_) waiting_.PushBack(page);
  // A user's policy may disregard the window. Prefetching then waits for the
  // next reference, or it could load and evict the same pages for ever.
  has_loads_ = false;
}

void PredictedWindow::OnFree(PageId page, bool was_resident) {
  if (was_resident) OnEvict(page, /*was_forced=*/false);
  if (predictor_ != nullptr) predictor_->OnFree(page);
  if (!prefetches_) return;
  is_freed_[Index(page)] = true;
  if (waiting_.Contains(page)) waiting_.Remove(page);
}

PageId PredictedWindow::NeededLast() {
  if (residents_) {
    residents_->AdvanceTo(now_);
    return residents_->Farthest();
  }
  ++searches_;
  size_t unmet = resident_;
  PageId last = pinned_.Empty(kResident) ? kNoPage : pinned_.Back(kResident);
  if (predictor_ == nullptr) return last;
  predictor_->InOrder([&](PageId page) {
    if (IsResident(page) && !IsPinned(page) &&
        std::exchange(met_in_[memory_[page].frame()], searches_) != searches_) {
      last = page;
      --unmet;
    }
    return unmet > 0;
  });
  return last;
}

}  // namespace pagesim
