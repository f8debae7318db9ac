#ifndef PAGESIM_VM_KERNEL_H_
#define PAGESIM_VM_KERNEL_H_

#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "base/backing.h"
#include "base/ids.h"
#include "base/next_uses.h"
#include "prefetch/predictor.h"
#include "prefetch/window.h"
#include "replacement/memory.h"
#include "replacement/policy.h"
#include "vm/machine.h"
#include "vm/run_config.h"
#include "vm/space_accounts.h"

namespace pagesim {

// What a kernel is to serve, and on what.
struct KernelSetup {
  std::span<const Reference> references;  // None for a live pager.
  size_t pages = 0;                       // With any that the predictor adds.
  const NextUses* next_uses = nullptr;    // See RunConfig::NeedsNextUses.
  Predictor* predictor = nullptr;         // See RunConfig::NeedsPredictor.
  // By PageId. A machine and an external policy need them.
  std::span<const PageAddress> addresses = {};
  PagingObserver* observer = nullptr;
  Position warmup = 0;
  // An adversary writes each reference just before the window reaches it. No
  // window may then cover every frame.
  bool is_unfinished = false;
  Machine* machine = nullptr;  // Null with the MMU off.
  FrameId first_frame = {};    // Of the machine's frames, if it is shared.

  // These two come with address spaces, and the second needs `addresses`. The
  // first is by PageId, and leaves out any pages that the predictor adds.
  std::span<const Backing> backings = {};
  SpaceAccounts* accounts = nullptr;

  std::span<const double> predictions = {};  // As in Trace.
};

// The memory manager of one run, or of one process under per-process
// replacement. This is the part that is the same for every policy. The step
// itself is in kernel_step.h, where the policy is compiled in.
class Kernel : protected PagingObserver {
 public:
  // `config` must be valid, and its own Effective().
  static std::unique_ptr<Kernel> Make(const RunConfig& config,
                                      const KernelSetup& setup);
  virtual ~Kernel() = default;

  // These two allocate nothing. The first serves the trace from where it last
  // stopped up to, but not including, `end`. The second serves a reference that
  // is on no trace, and returns its frame.
  void ServeUntil(Position end);
  FrameId Serve(Reference reference);

  // Between references, ends a page's life. It allocates nothing either. The
  // trace must not use the page again.
  void Free(PageId page);

  // These two need an observer, and describe the last reference served: what
  // the policy remembers after it, and the other pages of its window, the
  // soonest first.
  virtual PolicyState State() = 0;
  std::vector<PageId> WindowPages() const;

  // True once a window has outgrown PrefetchQueue::kLongestWindow.
  bool overflowed() const { return window_->overflowed(); }

  const FrameTable& frames() const { return memory_.frames; }
  const PagingCounts& counts() const { return memory_.counts; }
  const VmStat& vmstat() const { return memory_.vmstat; }
  // Null unless the policy takes predictions.
  const NextUsePredictor* next_use() const { return next_use_; }
  void ResetCounts();
  size_t CountSwapSlots() const;  // It reads every page's entry.

 protected:
  Kernel(const RunConfig& config, const KernelSetup& setup);

  // Serves reference `now`, and returns its frame.
  virtual FrameId Step(Reference reference, Position now) = 0;
  // Serves some of the trace's references in [from, end), from the first on,
  // faster than Step would. Returns where it stopped.
  virtual Position Drive(Position from, Position end) = 0;

  virtual void FreeInPager(PageId page) = 0;

  PolicySetup SetupOfPolicy(const RunConfig& config,
                            const EvictionHints& hints);
  void WriteBits(const PolicyInfo& policy, StateWriter& state);

  // Whether free frames are down to the low watermark, and to the high one.
  bool IsLowOnFrames() const { return frames().free() < reclaim_below_; }
  bool WantsFreeFrames() const { return frames().free() < reclaim_until_; }

  // Brings the store's clock up to the start of reference `now`.
  void PassTimeUntil(Position now) {
    if (store_ != nullptr)
      setup_.machine->PassTime(now - std::exchange(timed_until_, now));
  }

  // Waits until a page that was just loaded, or prefetched, has arrived.
  void Await(const PageAccess& access) {
    const bool waited =
        store_ != nullptr && store_->Await(memory_.mmu.OnMachine(access.frame));
    if (!access.uses_counted_prefetch) return;
    ++memory_.counts.used_prefetches;
    memory_.counts.late_prefetches += waited ? 1U : 0U;
  }

  KernelSetup setup_;
  Memory memory_;
  std::unique_ptr<Window> window_;
  BackingStore* store_;  // Null unless transfers overlap the program.
  bool prefetches_;
  size_t tick_;  // References between timer ticks.
  Position next_tick_;
  Reference present_{PageId{0}, false};
  Position now_ = 0;  // The place of `present_`.

 private:
  // The pager reports here, and these pass it on to all who follow memory.
  void OnEvict(const Eviction& eviction) final;
  void OnLoad(PageId page, FrameId frame) final;
  void OnFree(const FreedPage& freed) final;
  void OnClean(FrameId frame) final;
  void MayEvictSoon(std::span<const FrameId> frames) final;

  Backing BackingOf(PageId page) const {
    return Index(page) < setup_.backings.size() ? setup_.backings[Index(page)]
                                                : Backing::kAnonymous;
  }
  ProcessId OwnerOf(PageId page) const {
    return setup_.addresses[Index(page)].process;
  }
  // Where a page that has just been put in `frame` comes from.
  SpaceAccounts::Counter OriginOf(PageId page, FrameId frame);
  void WriteBack(PageId page, FrameId frame);
  void CountServedUntil(Position end);

  std::vector<std::unique_ptr<ShadowMemory>> shadows_;
  std::unique_ptr<NextUsePredictor> own_next_use_;
  NextUsePredictor* next_use_ = nullptr;  // Its own, or that of an adviser.
  Position served_ = 0;
  // Each is one more than its watermark, or 0 if there is none.
  size_t reclaim_below_ = 0;
  size_t reclaim_until_ = 0;
  Position timed_until_ = 0;
};

}  // namespace pagesim

#endif  // PAGESIM_VM_KERNEL_H_
