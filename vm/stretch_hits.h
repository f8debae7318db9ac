// What the kernel does for a stretch of references that are all hits. It comes
// to the same as a Step for each, and takes a few calls for each page.

#ifndef PAGESIM_VM_STRETCH_HITS_H_
#define PAGESIM_VM_STRETCH_HITS_H_

#include <array>

#include "vm/kernel_step.h"

namespace pagesim {

template <Policy P, bool kInlinesFaults>
class KernelWithStretches : public KernelWith<P, kInlinesFaults> {
 public:
  using KernelWith<P, kInlinesFaults>::KernelWith;

 private:
  using enum MmuPort::Kind;
  static constexpr bool kIsOpt = P::kInfo.sees == Sees::kFuture;

  bool TakeAsHits([[maybe_unused]] const Summary& stretch) final {
    if constexpr (P::kInfo.can_skip_hits()) {
      if (stretch.end > this->IdleUntil() || this->is_killed()) return false;
      return this->memory_.mmu.kind() == kLoneTlb ? Take<kLoneTlb>(stretch)
                                                  : Take<kAny>(stretch);
    }
    return false;
  }

  template <MmuPort::Kind kMmu>
  [[gnu::flatten]] bool Take(const Summary stretch) {
    const Residency entries = this->frames().residency();
    PageFlags* const flags = &this->memory_.frames.FlagsOf(FrameId{0});
    const MmuPort mmu = this->memory_.mmu.template KnownToBe<kMmu>();
    std::array<FrameId, Summaries::kSlots> frames;  // In order of first use.
    for (size_t i = 0; i < stretch.pages; ++i) {
      const PageEntry entry = entries[stretch.FirstUse(i).page()];
      if (!entry.is_present() || NeedsEachUse(entry.frame(), flags))
        return false;
      frames[i] = entry.frame();
    }
    if (mmu.kind() != kNone) {
      if (!this->tlb_fit_->Fits(stretch.pages, [&](size_t i) {
            return flags[Index(frames[i])].tlb_set();
          }))
        return false;
      for (size_t i = 0; i < stretch.pages; ++i)
        mmu.Translate</*kExpectsRepeats=*/false>(stretch.FirstUse(i), frames[i],
                                                 flags[Index(frames[i])]);
    }
    for (size_t i = 0; i < stretch.pages; ++i) {
      const Reference reference = stretch.LastUse(i);
      const PageEntry entry = entries[reference.page()];
      // Only a damaged file could have other pages in its second list.
      if (!entry.is_present()) continue;
      const FrameId frame = entry.frame();
      this->template Hit</*kExpectsRepeats=*/false>(
          reference, stretch.end - 1, frame, flags[Index(frame)], mmu);
      if constexpr (P::kInfo.needs == OfHits::kThreeUses) {
        for (unsigned use = 1; use < stretch.Uses(i); ++use)
          this->policy_.OnHit(frame);
      }
    }
    return true;
  }

  bool NeedsEachUse(FrameId frame, const PageFlags* flags) const {
    if constexpr (KnowsLinux<P>) {
      if (this->policy_.IsCall(frame)) return true;
    }
    return flags[Index(frame)].Has(PageFlags::kUnusedPrefetch);
  }

  // A window starts at the next last use. To opt, each reference seems to be
  // the stretch's first, whose page is needed soon, until it hears of a last
  // use.
  void EnterInOutline(Position start, size_t pages) final {
    this->in_outline_ = kIsOpt ? start : start + pages;
  }
  void PassInOutline([[maybe_unused]] PageId page, Position last_use) final {
    if constexpr (kIsOpt) {
      if (const FrameId frame = this->frames().FrameOf(page); frame != kNoFrame)
        this->policy_.OnReference(frame, last_use);
    } else {
      this->in_outline_ = last_use + 1;
    }
  }
};

}  // namespace pagesim

#endif  // PAGESIM_VM_STRETCH_HITS_H_
