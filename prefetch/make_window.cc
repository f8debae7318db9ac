#include "prefetch/make_window.h"

#include "base/check.h"
#include "prefetch/windows/block_window.h"
#include "prefetch/windows/fault_bounded_window.h"
#include "prefetch/windows/predicted_window.h"
#include "prefetch/windows/prefetching_window.h"
#include "prefetch/windows/sliding_window.h"

namespace pagesim {

WindowKind WindowConfig::Kind() const {
  if (pins) return WindowKind::kPredicted;
  if (!lookahead.is_on()) return WindowKind::kNone;
  if (use != WindowUse::kSlides && use != WindowUse::kLoadsOnFault)
    return WindowKind::kBlocks;
  if (lookahead.depends_on_memory()) return WindowKind::kBoundedByFaults;
  // Only a predicted window keeps count of its resident pages, and a list of
  // those that wait. The true future needs that if a prefetch or reclaim can
  // find nothing outside the window to evict.
  const bool prefetch_may_wait =
      prefetches && (lookahead.widest() >= frames || may_be_disregarded);
  const bool reclaim_may_stop =
      reclaims_from && lookahead.widest() >= *reclaims_from - 1;
  if (is_guessed || prefetch_may_wait || reclaim_may_stop)
    return WindowKind::kPredicted;
  return prefetches ? WindowKind::kPrefetching : WindowKind::kSliding;
}

bool WindowConfig::NeedsNextUses(size_t pages) const {
  if (is_guessed || pins || use == WindowUse::kRenewsInPhases) return false;
  if (lookahead.depends_on_memory()) return frames < pages || reclaims_from;
  return frames < pages && lookahead.widest() >= frames;
}

std::unique_ptr<FarthestPage> FarthestPageFor(const WindowConfig& config,
                                              const WindowSources& sources) {
  const size_t pages = sources.memory.entries.size();
  if (sources.next_uses == nullptr || !config.NeedsNextUses(pages))
    return nullptr;
  return std::make_unique<FarthestPage>(sources.references, pages,
                                        *sources.next_uses);
}

std::unique_ptr<Window> MakeWindow(const WindowConfig& config,
                                   const WindowSources& sources) {
  PAGESIM_CHECK((sources.predictor != nullptr) == config.NeedsPredictor());
  switch (config.Kind()) {
    case WindowKind::kNone:
      break;
    case WindowKind::kSliding:
      return std::make_unique<SlidingWindow>(config, sources);
    case WindowKind::kPrefetching:
      return std::make_unique<PrefetchingWindow>(config, sources);
    case WindowKind::kBlocks:
      return std::make_unique<BlockWindow>(config, sources);
    case WindowKind::kBoundedByFaults:
      return std::make_unique<FaultBoundedWindow>(config, sources);
    case WindowKind::kPredicted:
      return std::make_unique<PredictedWindow>(config, sources);
  }
  return std::make_unique<Window>(sources.references, sources.memory,
                                  Lookahead());
}

}  // namespace pagesim
