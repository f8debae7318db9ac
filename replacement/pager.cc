#include "replacement/pager.h"

#include "absl/container/flat_hash_set.h"
#include "base/check.h"

namespace pagesim {

Pager::Pager(const RunConfig& config, const Requests& requests)
    : requests_(requests),
      frames_(config.FramesInUse(requests.pages), requests.pages),
      queue_(requests.references, requests.pages, config.lookahead),
      watermarks_(config.WatermarksInUse(requests.pages)),
      pace_(requests.pages >= Requests::kManyPages ? Pace::kLarge
                                                   : Pace::kSmall),
      prefetches_(config.prefetch) {
  PAGESIM_CHECK(config.Validate().ok());
  PAGESIM_CHECK(config.policy.info->window != WindowUse::kIgnores ||
                !queue_.enabled());
  PAGESIM_CHECK(requests.next_uses != nullptr || requests.is_unfinished ||
                !config.NeedsNextUses(requests.pages));
  PAGESIM_CHECK((requests.predictor != nullptr) == config.NeedsPredictor());
  if (config.NeedsPredictor())
    predicted_ =
        std::make_unique<PredictedWindow>(*requests.predictor, queue_, frames_);
  if (config.lookahead.depends_on_memory()) {
    const WindowUse use = config.policy.info->window;
    budget_ = std::make_unique<FaultBudget>(
        requests.references, config.lookahead,
        use == WindowUse::kLoadsBlocks || use == WindowUse::kLoadsOnFault,
        frames_, queue_);
    pace_ = Pace::kSmall;
  }
  if (predicted_ || config.OverlapsIo() || requests.is_unfinished ||
      requests.is_live || requests.observer != nullptr ||
      config.policy.info->is_external)
    pace_ = Pace::kStepwise;
  if (config.TrueWindowCanShieldAll(requests.pages) &&
      !requests.is_unfinished) {
    residents_ = std::make_unique<FarthestPage>(
        requests.references, requests.pages, *requests.next_uses);
  }
  tracks_residents_ =
      predicted_ || budget_ || residents_ || requests.observer != nullptr;
}

std::vector<PageId> Pager::Window() const {
  std::vector<PageId> pages;
  absl::flat_hash_set<PageId> seen = {requests_.references[served_ - 1].page()};
  const auto add = [&](PageId page) {
    if (seen.insert(page).second) pages.push_back(page);
    return true;
  };
  if (predicted_) {
    requests_.predictor->InOrder(add);
  } else if (queue_.enabled()) {
    for (Position at = served_; at < queue_.end(); ++at)
      add(requests_.references[at].page());
  }
  return pages;
}

bool Pager::overflowed() const {
  return predicted_ ? requests_.predictor->overflowed() : queue_.overflowed();
}

void Pager::ResetCounts() {
  counts_ = {};
  if (predicted_) predicted_->ForgetPrefetches();
}

void Pager::WriteBits(FrameBits bits, const PolicyInfo& policy,
                      StateWriter& state) {
  if (policy.sees == Sees::kBits || policy.is_external)
    state.Column("accessed",
                 [&](FrameId frame) { return bits.PeekAccessed(frame); });
  state.Column("dirty", [&](FrameId frame) { return bits.IsDirty(frame); });
}

void Pager::TrackLoad(PageId page) {
  if (predicted_) predicted_->OnLoad(page);
  if (budget_) budget_->OnLoad(page, page == requests_.references[now_].page());
  if (residents_) residents_->Insert(page);
  if (requests_.observer != nullptr)
    requests_.observer->OnLoad(page, frames_.FrameOf(page));
}

void Pager::TrackEviction(const PagingObserver::Eviction& eviction) {
  if (predicted_) predicted_->OnEvict(eviction.page);
  if (budget_) budget_->OnEvict(eviction.page, eviction.was_forced);
  if (residents_) residents_->Erase(eviction.page);
  if (requests_.observer != nullptr) requests_.observer->OnEvict(eviction);
}

FrameId Pager::FarthestIfAllShielded() {
  if (predicted_ ? !predicted_->shields_all() : !residents_) return kNoFrame;
  if (!residents_) return frames_.FrameOf(predicted_->Farthest());
  // If even the page needed last is in the window, then all are.
  residents_->AdvanceTo(now_);
  const PageId last = residents_->Farthest();
  return last != kNoPage && queue_.Contains(last) ? frames_.FrameOf(last)
                                                  : kNoFrame;
}

}  // namespace pagesim
