// The pager owns residency and counts. It is the one place where a reference
// becomes a hit or a fault, and where a page is loaded, evicted or freed. It
// asks its policy which page goes. It never moves the window.

#ifndef PAGESIM_REPLACEMENT_PAGER_H_
#define PAGESIM_REPLACEMENT_PAGER_H_

#include <span>

#include "base/check.h"
#include "base/ids.h"
#include "prefetch/window.h"
#include "replacement/memory.h"
#include "replacement/policy.h"

namespace pagesim {

template <Policy P>
class Pager final : private EvictionHints, private WindowWatcher {
 public:
  // `make_setup(hints)` gives the policy's PolicySetup.
  template <typename MakeSetup>
  Pager(Memory& memory, Window& window, MakeSetup make_setup)
      : memory_(memory),
        window_(window),
        policy_(make_setup(static_cast<const EvictionHints&>(*this))) {
    window.set_watcher(*this);
  }

  P& policy() { return policy_; }

  // Reads or writes a page, after loading it if need be.
  PageAccess Access(Reference reference, Position now) {
    const PageEntry entry = memory_.frames.EntryOf(reference.page());
    if (!entry.is_present()) return {Fault(reference, now), true};
    PageFlags& flags = memory_.frames.FlagsOf(entry.frame());
    const PageAccess access = {entry.frame(),
                               flags.Take(PageFlags::kUnusedPrefetch),
                               flags.Take(PageFlags::kCountedPrefetch)};
    Hit(reference, entry.frame(), flags, memory_.mmu, now);
    return access;
  }

  // The same for a page that is known to be in `frame`. The flags and the MMU
  // are those of `memory`, which a loop can keep nearer to hand.
  void Hit(Reference reference, FrameId frame, PageFlags& flags,
           const MmuPort& mmu, Position now) {
    mmu.Translate(reference, frame, flags);
    if constexpr (requires { policy_.OnHit(frame); }) policy_.OnHit(frame);
    if constexpr (P::kInfo.hears_references()) policy_.OnReference(frame, now);
  }

  // Loads a page that is absent, without using it.
  FrameId Prefetch(PageId page) {
    ++memory_.counts.prefetches;
    const FrameId frame = Load(page);
    policy_.OnLoad(frame);
    return frame;
  }

  // Evicts a page, or a batch of them, and leaves their frames free.
  void Reclaim() {
    if constexpr (P::kInfo.reclaims_as_linux) {
      if (IsEveryFrameInWindow()) return memory_.frames.Free(EvictNeededLast());
      const std::span<const FrameId> victims = policy_.ChooseVictims();
      if (memory_.observer != nullptr) memory_.observer->MayEvictSoon(victims);
      for (const FrameId frame : victims)
        memory_.frames.Free(PutOut(frame, /*is_forced=*/false));
    } else {
      memory_.frames.Free(Evict());
    }
  }

  // Ends a page's life. That is no eviction: nobody will want the page again,
  // so nothing of it is kept.
  void Free(PageId page) {
    FrameTable& frames = memory_.frames;
    const FrameId frame = frames.FrameOf(page);
    const PageFlags flags = frames.FlagsOfPage(page);
    if constexpr (requires { policy_.OnFree(page, frame); }) {
      policy_.OnFree(page, frame);
    } else if (frame != kNoFrame) {
      policy_.OnEvict(frame);
    }
    if (frame != kNoFrame) {
      memory_.mmu.Invalidate(frame, flags);
      frames.Vacate(frame);
      frames.Free(frame);
    }
    frames.Forget(page);
    if (memory_.observer != nullptr)
      memory_.observer->OnFree({page, frame, flags.Has(PageFlags::kDirty)});
  }

 private:
  FrameId Fault(Reference reference, Position now) {
    const PageId page = reference.page();
    ++memory_.counts.faults;
    memory_.mmu.Fault(page, memory_.frames.EntryOf(page).flags());
    const FrameId frame = Load(page);
    memory_.mmu.Retry(reference, frame, memory_.frames.FlagsOf(frame));
    policy_.OnLoad(frame);
    if constexpr (P::kInfo.hears_references()) policy_.OnReference(frame, now);
    return frame;
  }

  FrameId Load(PageId page) {
    FrameTable& frames = memory_.frames;
    if constexpr (P::kInfo.has_ghosts) policy_.OnMiss(page);
    const FrameId frame = FindFrame();
    frames.Fill(frame, page);
    memory_.mmu.Map(page, frame, frames.FlagsOf(frame));
    if (memory_.observer != nullptr) memory_.observer->OnLoad(page, frame);
    return frame;
  }

  FrameId FindFrame() {
    FrameTable& frames = memory_.frames;
    if (!frames.full()) return frames.TakeFree();
    if constexpr (P::kInfo.reclaims_as_linux) {
      Reclaim();
    } else if constexpr (P::kInfo.evicts_many) {
      do {
        Reclaim();
      } while (policy_.EvictsAnother());
    } else {
      return Evict();
    }
    return frames.TakeFree();
  }

  bool IsEveryFrameInWindow() {
    return window_.follows_memory() && window_.CoversMemory();
  }

  FrameId Evict() {
    if (IsEveryFrameInWindow()) return EvictNeededLast();
    const FrameId frame = policy_.ChooseVictim();
    PAGESIM_CHECK(Index(frame) < memory_.frames.size() &&
                  memory_.frames.PageIn(frame) != kNoPage);
    policy_.OnEvict(frame);
    return PutOut(frame, /*is_forced=*/false);
  }

  [[gnu::noinline]] FrameId EvictNeededLast() {
    const FrameId frame = memory_.frames.FrameOf(window_.NeededLast());
    policy_.OnEvict(frame);
    return PutOut(frame, /*is_forced=*/true);
  }

  // The caller goes on to fill the frame, or to free it.
  FrameId PutOut(FrameId frame, bool is_forced) {
    FrameTable& frames = memory_.frames;
    const PageId page = frames.PageIn(frame);
    memory_.mmu.Invalidate(frame, frames.FlagsOf(frame));
    const bool was_dirty = frames.FlagsOf(frame).MarkClean();
    frames.Vacate(frame);
    ++memory_.counts.evictions;
    memory_.counts.writebacks += was_dirty ? 1U : 0U;
    if (memory_.observer != nullptr)
      memory_.observer->OnEvict({page, frame, was_dirty, is_forced});
    return frame;
  }

  void OnLeave(PageId page) override {
    const PageEntry entry = memory_.frames.EntryOf(page);
    if (entry.is_present()) policy_.OnLeaveWindow(entry.frame());
  }

  void MayEvictSoon(std::span<const FrameId> soon,
                    std::span<const FrameId> later) const override {
    if (!memory_.frames.outgrows_host_cache()) return;
    for (const FrameId frame : later) memory_.frames.CachePageInAhead(frame);
    for (const FrameId frame : soon) {
      const PageId page = memory_.frames.PageIn(frame);
      if (page == kNoPage) continue;
      memory_.frames.CacheFlagsAhead(frame);
      memory_.frames.CacheAhead(page);
      window_.CacheAhead(page);
      if constexpr (P::kInfo.has_ghosts) policy_.CacheGhostAhead(page);
      if constexpr (requires { policy_.CacheVictimAhead(frame); })
        policy_.CacheVictimAhead(frame);
    }
    if (memory_.observer != nullptr) memory_.observer->MayEvictSoon(soon);
  }

  Memory& memory_;
  Window& window_;
  P policy_;
};

}  // namespace pagesim

#endif  // PAGESIM_REPLACEMENT_PAGER_H_
