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
#include "vm/stretch_hits.h"

namespace pagesim {

// Which copies of the loop a policy gets. Each copy takes time to compile.
enum class Tuning : uint8_t {
  kNone,         // One loop serves every MMU and trace.
  kLargeTraces,  // A trace of many pages gets a loop for its MMU.
  kFull,         // So does a trace of few pages.
};

template <Policy P, Tuning kTuning>
class TraceDriver final
    : public KernelWithStretches<P, kTuning != Tuning::kNone> {
 public:
  using KernelWithStretches<P, kTuning != Tuning::kNone>::KernelWithStretches;

 private:
  using enum MmuPort::Kind;

  // A page's entry is fetched kFar references ahead. At kNear it has arrived,
  // and tells whether to fetch a frame's flags or the page's ghost.
  static constexpr size_t kFar = 48;
  static constexpr size_t kNear = 16;
  static_assert(kFar <= StretchReader::kPadding);

  // What a loop reads at every reference. As a local copy, it stays in
  // registers.
  struct HotState {
    const Reference* references;
    Position first;  // The loops count references from here.
    Residency entries;
    PageFlags* flags;  // By frame.
    MmuPort mmu;
    const Window& window;
  };

  size_t Drive(std::span<const Reference> references, Position first,
               size_t from, size_t end) override {
    end = std::min(end, references.size() - std::min(references.size(), kFar));
    return from < end
               ? (this->*ChooseLoop())(references.data(), first, from, end)
               : from;
  }

  auto ChooseLoop() const {
    // Only the loops for kAny look out for prefetched pages, and for a kill.
    const MmuPort::Kind mmu =
        this->prefetches_ || this->faults_ ? kAny : this->memory_.mmu.kind();
    if constexpr (kTuning == Tuning::kFull) {
      if (!this->frames().outgrows_host_cache())
        return mmu == kNone      ? &TraceDriver::Loop<kNone, false>
               : mmu == kLoneTlb ? &TraceDriver::Loop<kLoneTlb, false>
                                 : &TraceDriver::Loop<kAny, false>;
    }
    if constexpr (kTuning != Tuning::kNone) {
      if (mmu == kNone) return &TraceDriver::Loop<kNone, true>;
      if (mmu == kLoneTlb) return &TraceDriver::Loop<kLoneTlb, true>;
    }
    return &TraceDriver::Loop<kAny, true>;
  }

  template <MmuPort::Kind kMmu, bool kCachesAhead>
  [[gnu::noinline, gnu::flatten]] size_t Loop(const Reference* references,
                                              Position first, size_t now,
                                              size_t end) {
    const HotState hot = {references,
                          first,
                          this->frames().residency(),
                          &this->memory_.frames.FlagsOf(FrameId{0}),
                          this->memory_.mmu.template KnownToBe<kMmu>(),
                          *this->window_};
    for (; now < end && !(kMmu == kAny && this->is_killed()); ++now) {
      // The last reference always takes a Step, so that the window is then
      // where it belongs.
      now = ServeHits<kMmu, kCachesAhead>(
          hot, now,
          std::min(end - 1, std::max(this->IdleUntil(), first) - first));
      this->Step(hot.references[now], first + now);
    }
    return now;
  }

  // Serves hits from `now` on. Returns the first reference that needs a Step,
  // which is `stop` at the latest.
  template <MmuPort::Kind kMmu, bool kCachesAhead>
  size_t ServeHits(const HotState& hot, size_t now, size_t stop) {
    Reference reference = hot.references[now];
    Reference next = hot.references[now + 1];
    PageEntry entry = hot.entries[reference.page()];
    for (;; ++now) {
      if constexpr (kCachesAhead) CacheAhead<kMmu>(hot, now);
      if (!entry.is_present() || now >= stop) return now;
      const FrameId frame = entry.frame();
      constexpr bool kMaySpareReads = kMmu == kNone && kCachesAhead;
      PageFlags& flags = FlagsToMark<kMaySpareReads>(hot, reference, frame);
      if (kMmu == kAny && flags.Has(PageFlags::kUnusedPrefetch)) return now;
      // The next entry is read first, so that it does not wait behind this
      // hit's stores. A hit changes no entry.
      entry = hot.entries[next.page()];
      const Reference after_next = hot.references[now + 2];
      this->Hit(reference, hot.first + now, frame, flags, hot.mmu);
      reference = next;
      next = after_next;
    }
  }

  // With no MMU and no reader of accessed bits, a read changes no flag that
  // matters. It may then mark frame 0, which spares a miss in the host's cache.
  template <bool kMaySpareReads>
  static PageFlags& FlagsToMark(const HotState& hot, Reference reference,
                                FrameId frame) {
    const bool matters =
        !kMaySpareReads || P::kInfo.reads_bits() || reference.is_write();
    return hot.flags[OnlyIf(matters, frame)];
  }

  template <MmuPort::Kind kMmu>
  [[gnu::always_inline]] void CacheAhead(const HotState& hot,
                                         size_t now) const {
    const PageId far = hot.references[now + kFar].page();
    __builtin_prefetch(&hot.entries[far]);
    hot.window.CacheAhead(far);
    hot.mmu.CacheAhead(far);

    const PageId near = hot.references[now + kNear].page();
    const PageEntry entry = hot.entries[near];
    const size_t frame = OnlyIf(entry.is_present(), entry.frame());
    const P& policy = this->policy_;
    if constexpr (kMmu != kNone || P::kInfo.reads_bits())
      __builtin_prefetch(hot.flags + frame);
    if constexpr (requires { policy.CacheHitAhead(FrameId{}); })
      policy.CacheHitAhead(static_cast<FrameId>(frame));
    if constexpr (requires { policy.CacheGhostAhead(near); })
      policy.CacheGhostAhead(
          static_cast<PageId>(OnlyIf(!entry.is_present(), near)));
  }

  // The id's number, or else 0, with no branch to mispredict.
  template <typename Id>
  static size_t OnlyIf(bool condition, Id id) {
    return Index(id) & (0 - size_t{condition});
  }
};

}  // namespace pagesim

#endif  // PAGESIM_VM_TRACE_DRIVER_H_
