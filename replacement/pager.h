#ifndef PAGESIM_REPLACEMENT_PAGER_H_
#define PAGESIM_REPLACEMENT_PAGER_H_

#include <algorithm>
#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "base/ids.h"
#include "base/next_uses.h"
#include "prefetch/farthest_page.h"
#include "prefetch/prefetch_queue.h"
#include "replacement/counts.h"
#include "replacement/fault_budget.h"
#include "replacement/frame_table.h"
#include "replacement/predicted_window.h"
#include "replacement/run_config.h"

namespace pagesim {

// Is told of each load and eviction, under an AllocationGuard.
class PagingObserver {
 public:
  struct Eviction {
    PageId page;
    FrameId frame;
    bool was_dirty;
    bool was_forced;  // Every frame was shielded, so the policy had no say.
  };

  virtual void OnEvict(const Eviction& eviction) = 0;
  virtual void OnLoad(PageId page, FrameId frame) = 0;

 protected:
  ~PagingObserver() = default;
};

// A trace, as the replacement core sees it.
struct Requests {
  // From here the loop is tuned for state that outgrows the host's cache.
  static constexpr size_t kManyPages = 32768;

  std::span<const Reference> references;
  size_t pages = 0;                     // With any that the predictor adds.
  const NextUses* next_uses = nullptr;  // See RunConfig::NeedsNextUses.
  Predictor* predictor = nullptr;       // See RunConfig::NeedsPredictor.
  std::span<const PageAddress> addresses = {};  // For an external policy.
  PagingObserver* observer = nullptr;
  Position warmup = 0;
  // An adversary writes each request just before the window reaches it. No
  // window may then shield every frame.
  bool is_unfinished = false;
  // There is no trace. `references` holds only the next request, which the
  // caller writes before it is served. The policy must not need more.
  bool is_live = false;
};

// One run in progress. This is the part that is the same for every policy. The
// policy and the memory are compiled into a subclass (see paging_loop.h), so
// the virtual call is paid once a stretch.
class Pager {
 public:
  virtual ~Pager() = default;

  // Serves the requests from where it last stopped up to, but not including,
  // `end`, under an AllocationGuard.
  virtual void ServeUntil(Position end) = 0;

  // These two need an observer, and describe the last request served: what the
  // policy remembers after it, and the other pages of its window, the soonest
  // first.
  virtual PolicyState State() = 0;
  std::vector<PageId> Window() const;

  // True once a window has outgrown PrefetchQueue::kLongestWindow.
  bool overflowed() const;

  const FrameTable& frames() const { return frames_; }
  const PagingCounts& counts() const { return counts_; }
  void ResetCounts();

 protected:
  // When the window moves.
  enum class Pace : uint8_t {
    // At faults only, so a run of hits pays nothing for it.
    kSmall,
    // With many pages faults are so frequent that it does best to move at every
    // request, and state must be fetched into the host's cache ahead of need.
    kLarge,
    // At every request, with all that can happen between two: a predictor,
    // prefetches, background reclaim, an observer.
    kStepwise,
  };

  // `config` must be valid, and its own Effective().
  Pager(const RunConfig& config, const Requests& requests);

  static void WriteBits(FrameBits bits, const PolicyInfo& policy,
                        StateWriter& state);

  // These three are called only if tracks_residents_.
  void TrackLoad(PageId page);
  void TrackEviction(const PagingObserver::Eviction& eviction);
  // The frame whose page is needed last, or kNoFrame if some is not shielded.
  FrameId FarthestIfAllShielded();

  Requests requests_;
  FrameTable frames_;
  PagingCounts counts_;
  PrefetchQueue queue_;
  std::unique_ptr<PredictedWindow> predicted_;  // Only with a predictor.
  std::unique_ptr<FaultBudget> budget_;  // If the window depends on memory.
  std::optional<Watermarks> watermarks_;
  Position now_ = 0;  // Kept current for faults, not for hits.
  Position served_ = 0;
  Pace pace_;
  bool prefetches_;
  bool tracks_residents_ = false;

 private:
  // Only if a true window can shield every frame.
  std::unique_ptr<FarthestPage> residents_;
};

// A pager with no MMU.
std::unique_ptr<Pager> MakeFlatPager(const RunConfig& config,
                                     const Requests& requests);

}  // namespace pagesim

#endif  // PAGESIM_REPLACEMENT_PAGER_H_
