// Feeds a trace to the kernel's step, fast. It makes no decision: a loop that
// called Step for every reference would give the same counts. It does two
// things for speed.
//
// It serves a run of hits itself, where Step would do nothing else for them.
// And on a trace with many pages it brings each page's state into the host's
// cache some references before that is needed.

#ifndef PAGESIM_VM_TRACE_DRIVER_H_
#define PAGESIM_VM_TRACE_DRIVER_H_

#include <algorithm>
#include <cstddef>
#include <utility>

#include "mmu/mmu_port.h"
#include "vm/kernel_step.h"

namespace pagesim {

template <Policy P>
class TraceDriver final : public KernelWith<P> {
 public:
  using KernelWith<P>::KernelWith;

 private:
  // A page's entry is fetched kFar references ahead. At kNear it has arrived,
  // and tells whether to fetch a frame's flags or the page's ghost.
  static constexpr size_t kFar = 48;
  static constexpr size_t kNear = 16;

  using enum MmuPort::Kind;

  Position Drive(Position from, Position end) override {
    // Advisers are served in Step, hit or not.
    if constexpr (P::kInfo.has_advisers()) {
      return from;
    } else {
      return ChooseLoop(from, end);
    }
  }

  Position ChooseLoop(Position from, Position end) {
    const size_t length = this->setup_.references.size();
    end = std::min(end, length - std::min(length, kFar));
    if (from >= end) return from;
    const MmuPort::Kind mmu =
        this->prefetches_ ? kAny : this->memory_.mmu.kind();
    const bool is_large = this->frames().outgrows_host_cache();
    if (mmu == kNone) {
      is_large ? Loop<kNone, true>(from, end) : Loop<kNone, false>(from, end);
    } else if (mmu == kLoneTlb) {
      is_large ? Loop<kLoneTlb, true>(from, end)
               : Loop<kLoneTlb, false>(from, end);
    } else {
      is_large ? Loop<kAny, true>(from, end) : Loop<kAny, false>(from, end);
    }
    return end;
  }

  // Only the loop for kAny looks out for prefetched pages.
  template <MmuPort::Kind kMmu, bool kIsLarge>
  [[gnu::noinline, gnu::flatten]] void Loop(Position now, Position end) {
    const Reference* const references = this->setup_.references.data();
    const Residency entries = this->frames().residency();
    PageFlags* const flags = &this->memory_.frames.FlagsOf(FrameId{0});
    const MmuPort mmu = this->memory_.mmu.template KnownToBe<kMmu>();
    const Window& window = *this->window_;
    const auto cache_ahead = [&]() __attribute__((always_inline)) {
      const PageId far = references[now + kFar].page();
      __builtin_prefetch(&entries[far]);
      window.CacheAhead(far);
      mmu.CacheAhead(far);
      const PageId near = references[now + kNear].page();
      const PageEntry entry = entries[near];
      if constexpr (kMmu != kNone || P::kInfo.reads_bits())
        __builtin_prefetch(flags + OnlyIf(entry.is_present(), entry.frame()));
      if constexpr (requires(P& policy) { policy.CacheHitAhead(FrameId{}); })
        this->pager_.policy().CacheHitAhead(
            static_cast<FrameId>(OnlyIf(entry.is_present(), entry.frame())));
      if constexpr (P::kInfo.has_ghosts)
        this->pager_.policy().CacheGhostAhead(
            static_cast<PageId>(OnlyIf(!entry.is_present(), near)));
    };
    for (; now < end; ++now) {
      // The last reference always takes a Step, so an observer finds the
      // window where it belongs.
      const Position stop = std::min(end - 1, this->IdleUntil());
      // Each entry is read a turn early, so that the look-up does not wait
      // behind the stores of the hit before it. A hit changes no entry.
      Reference reference = references[now];
      Reference next = references[now + 1];
      PageEntry entry = entries[reference.page()];
      for (;; ++now) {
        if constexpr (kIsLarge) cache_ahead();
        if (!entry.is_present() || now >= stop) break;
        const FrameId frame = entry.frame();
        // With no MMU and no reader of accessed bits, a read changes no flag
        // that matters. It marks frame 0, which spares a cache miss.
        PageFlags& marked = flags[OnlyIf(
            !(kIsLarge && kMmu == kNone && !P::kInfo.reads_bits()) ||
                reference.is_write(),
            frame)];
        if (kMmu == kAny && marked.Has(PageFlags::kUnusedPrefetch)) break;
        entry = entries[next.page()];
        this->pager_.Hit(
            std::exchange(reference, std::exchange(next, references[now + 2])),
            frame, marked, mmu, now);
      }
      this->Step(reference, now);
    }
  }

  // The id's number, or else 0, with no branch to mispredict.
  template <typename Id>
  static size_t OnlyIf(bool condition, Id id) {
    return Index(id) & (0 - size_t{condition});
  }
};

}  // namespace pagesim

#endif  // PAGESIM_VM_TRACE_DRIVER_H_
