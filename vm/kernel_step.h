// What the kernel does for one reference. A trace, the live library and an
// adversary all drive this one step, with or without the MMU.

#ifndef PAGESIM_VM_KERNEL_STEP_H_
#define PAGESIM_VM_KERNEL_STEP_H_

#include <algorithm>

#include "replacement/pager.h"
#include "vm/kernel.h"

namespace pagesim {

template <Policy P>
class KernelWith : public Kernel {
 public:
  KernelWith(const RunConfig& config, const KernelSetup& setup)
      : Kernel(config, setup),
        pager_(memory_, *window_, [&](const EvictionHints& hints) {
          return SetupOfPolicy(config, hints);
        }) {}

  [[gnu::cold]] PolicyState State() final {
    PolicyState state;
    StateWriter writer(frames(), state);
    pager_.policy().Show(writer);
    WriteBits(P::kInfo, writer);
    return state;
  }

 protected:
  [[gnu::cold]] void FreeInPager(PageId page) final { pager_.Free(page); }

  [[gnu::noinline, gnu::flatten]] FrameId Step(Reference reference,
                                               Position now) final {
    present_ = reference;
    now_ = now;
    Prepare(reference.page());
    if (window_->enabled()) window_->Advance(now, reference.page());
    PassTimeUntil(now);
    if (IsLowOnFrames()) Reclaim();
    const PageAccess access = pager_.Access(reference, now);
    if (window_->has_loads()) LoadForWindow();
    if (access.is_first_use) Await(access);
    if (P::kInfo.ticks && now + 1 == next_tick_) Tick();
    return access.frame;
  }

  // Before this position, Step does nothing for a hit but Pager::Hit, unless it
  // is the first use of a prefetched page.
  Position IdleUntil() const {
    if (P::kInfo.is_external || IsLowOnFrames()) return 0;
    Position until = window_->idle_until();
    if constexpr (kHearsArrivals) until = std::min(until, policy_idle_until_);
    if constexpr (P::kInfo.ticks) until = std::min(until, next_tick_ - 1);
    return until;
  }

  Pager<P> pager_;

 private:
  static constexpr bool kHearsArrivals =
      P::kInfo.window == WindowUse::kRenewsInPhases;

  // Does what one of the papers' block and phase policies asks for.
  void Prepare(PageId page) {
    Preparation asked;
    if constexpr (kHearsArrivals) {
      asked = pager_.policy().OnArrival(page);
      policy_idle_until_ = asked.idle_until;
    } else if constexpr (P::kInfo.window == WindowUse::kLoadsOnFault) {
      if (frames().FrameOf(page) == kNoFrame) asked = pager_.policy().OnFault();
    }
    for (const PageId wanted : asked.loads) {
      if (frames().FrameOf(wanted) == kNoFrame) pager_.Prefetch(wanted);
    }
    if (asked.renews_window) window_->Renew();
    if (asked.loads_window) window_->LoadAll();
  }

  // Background reclaim stops if only pages of the window are left.
  [[gnu::noinline, gnu::flatten]] void Reclaim() {
    while (WantsFreeFrames() &&
           !(window_->follows_memory() && window_->CoversMemory()))
      pager_.Reclaim();
  }

  [[gnu::noinline, gnu::flatten]] void LoadForWindow() {
    while (window_->has_loads()) {
      const PageId page = window_->NextToLoad();
      if (page == kNoPage) return;
      const FrameId frame = pager_.Prefetch(page);
      if (prefetches_) memory_.frames.FlagsOf(frame).MarkPrefetched();
    }
  }

  [[gnu::noinline]] void Tick() {
    if constexpr (P::kInfo.ticks) pager_.policy().OnTick();
    next_tick_ += tick_;
  }

  Position policy_idle_until_ = 0;
};

}  // namespace pagesim

#endif  // PAGESIM_VM_KERNEL_STEP_H_
