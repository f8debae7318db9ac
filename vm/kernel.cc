#include "vm/kernel.h"

#include <algorithm>

#include "absl/container/flat_hash_set.h"
#include "base/allocation_guard.h"
#include "base/check.h"
#include "prefetch/make_window.h"
#include "vm/shadow_kernel.h"

namespace pagesim {
namespace {

Memory MemoryFor(const RunConfig& config, const KernelSetup& setup) {
  Memory memory{FrameTable(config.FramesInUse(setup.pages), setup.pages)};
  if (setup.machine != nullptr)
    memory.mmu = {setup.machine->mmu(), setup.addresses, setup.first_frame};
  return memory;
}

}  // namespace

Kernel::Kernel(const RunConfig& config, const KernelSetup& setup)
    : setup_(setup),
      memory_(MemoryFor(config, setup)),
      window_(MakeWindow(config.ForWindow(),
                         {.references = setup.references,
                          .memory = frames().residency(),
                          .next_uses = setup.next_uses,
                          .predictor = setup.predictor,
                          .warmup = setup.warmup,
                          .is_observed = setup.observer != nullptr,
                          .takes_strides = frames().outgrows_host_cache() &&
                                           !setup.is_unfinished})),
      store_(setup.machine != nullptr ? setup.machine->store() : nullptr),
      prefetches_(config.prefetch),
      tick_(config.policy.info->ticks
                ? WholeOrFrames(config.policy.arguments, "tick", config.frames)
                : SIZE_MAX),
      next_tick_(tick_) {
  PAGESIM_CHECK(config.Validate().ok());
  PAGESIM_CHECK(config.policy.info->window != WindowUse::kIgnores ||
                !window_->enabled());
  PAGESIM_CHECK(setup.next_uses != nullptr || setup.is_unfinished ||
                setup.references.empty() || !config.NeedsNextUses(setup.pages));
  for (const PolicyChoice& adviser : config.policy.advisers) {
    auto shadow = std::make_unique<ShadowKernel>(adviser, config, setup);
    if (next_use_ == nullptr) next_use_ = shadow->kernel().next_use_;
    shadows_.push_back(std::move(shadow));
  }
  if (config.takes_predictions() && shadows_.empty()) {
    own_next_use_ = config.next_use.info->make(
        {setup.pages, setup.next_uses, setup.references,
         config.next_use.arguments, config.seed, setup.predictions});
    next_use_ = own_next_use_.get();
  }
  if (const auto watermarks = config.WatermarksInUse(setup.pages)) {
    reclaim_below_ = watermarks->low + 1;
    reclaim_until_ = watermarks->high + 1;
  }
  if (window_->follows_memory() || store_ != nullptr ||
      setup.observer != nullptr || setup.accounts != nullptr)
    memory_.observer = this;
}

void Kernel::ServeUntil(Position end) {
  const AllocationGuard guard;
  PAGESIM_CHECK(served_ <= end && end <= setup_.references.size());
  for (Position now = Drive(served_, end); now < end; ++now)
    Step(setup_.references[now], now);
  CountServedUntil(end);
}

FrameId Kernel::Serve(Reference reference) {
  const AllocationGuard guard;
  const FrameId frame = Step(reference, served_);
  CountServedUntil(served_ + 1);
  return frame;
}

void Kernel::Free(PageId page) {
  const AllocationGuard guard;
  FreeInPager(page);
  if (own_next_use_) own_next_use_->OnFree(page);
  for (const auto& shadow : shadows_) shadow->Free(page);
}

PolicySetup Kernel::SetupOfPolicy(const RunConfig& config,
                                  const EvictionHints& hints) {
  const bool sees_future = config.policy.sees_future();
  return {
      .frames = frames(),
      .bits = FrameBits(memory_),
      .window = WindowView(frames(), *window_, setup_.observer != nullptr),
      .hints = hints,
      .present = present_,
      .now = now_,
      .capacity = std::min(config.frames, PolicySetup::kMostCapacity),
      .arguments = config.policy.arguments,
      .seed = config.seed,
      .references =
          setup_.references.first(sees_future ? setup_.references.size() : 0),
      .next_uses = sees_future ? setup_.next_uses : nullptr,
      .next_use = own_next_use_.get(),
      .shadows = shadows_,
      .addresses = setup_.addresses,
      .backings = setup_.backings,
      .vmstat = &memory_.vmstat,
      .observer = setup_.observer,
      .code = config.policy.code.get(),
      .lookahead = config.lookahead.size,
      .warmup = setup_.warmup,
      .length = setup_.references.size(),
  };
}

std::vector<PageId> Kernel::WindowPages() const {
  std::vector<PageId> pages;
  absl::flat_hash_set<PageId> seen = {present_.page()};
  window_->ForEachPage([&](PageId page) {
    if (seen.insert(page).second) pages.push_back(page);
  });
  return pages;
}

void Kernel::ResetCounts() {
  if (next_use_ != nullptr) next_use_->ResetError();
  memory_.counts = {};
  memory_.vmstat = {};
  if (!prefetches_) return;
  // The prefetches of a warm-up are not counted, so their uses must not be.
  frames().ForEachResident([&](FrameId frame) {
    memory_.frames.FlagsOf(frame).Clear(PageFlags::kCountedPrefetch);
  });
}

size_t Kernel::CountSwapSlots() const {
  size_t slots = 0;
  for (uint32_t index = 0; index < frames().pages(); ++index) {
    const PageId page{index};
    const bool has_slot =
        frames().FlagsOfPage(page).Has(PageFlags::kHasSwapSlot) &&
        BackingOf(page) != Backing::kFile;
    slots += has_slot ? 1U : 0U;
  }
  return slots;
}

void Kernel::WriteBits(const PolicyInfo& policy, StateWriter& state) {
  FrameBits bits(memory_);
  if (policy.reads_bits())
    state.Column("accessed",
                 [&](FrameId frame) { return bits.PeekAccessed(frame); });
  state.Column("dirty", [&](FrameId frame) { return bits.IsDirty(frame); });
}

void Kernel::CountServedUntil(Position end) {
  memory_.counts.references += end - std::exchange(served_, end);
  PassTimeUntil(end);
}

void Kernel::OnEvict(const Eviction& eviction) {
  if (window_->follows_memory())
    window_->OnEvict(eviction.page, eviction.was_forced);
  if (eviction.was_dirty) WriteBack(eviction.page, eviction.frame);
  if (setup_.accounts != nullptr)
    setup_.accounts->OnLeave(OwnerOf(eviction.page));
  if (setup_.observer != nullptr) setup_.observer->OnEvict(eviction);
}

SpaceAccounts::Counter Kernel::OriginOf(PageId page, FrameId frame) {
  const PageFlags flags = memory_.frames.FlagsOf(frame);
  // Without address spaces, nothing says that a page which was never written
  // holds only zeros.
  const bool is_in_swap =
      flags.Has(setup_.backings.empty() ? PageFlags::kWasEvicted
                                        : PageFlags::kHasSwapSlot);
  const Backing backing = BackingOf(page);
  if (is_in_swap && backing != Backing::kFile) return &SpaceCounts::swap_ins;
  return backing == Backing::kAnonymous ? &SpaceCounts::zero_fills
                                        : &SpaceCounts::file_reads;
}

void Kernel::OnLoad(PageId page, FrameId frame) {
  if (window_->follows_memory()) window_->OnLoad(page, page == present_.page());
  if (store_ != nullptr) {
    if (OriginOf(page, frame) == &SpaceCounts::zero_fills &&
        !setup_.machine->reads_first_loads()) {
      store_->ZeroFill(memory_.mmu.OnMachine(frame));
    } else {
      store_->Read(memory_.mmu.OnMachine(frame));
    }
  }
  if (setup_.accounts != nullptr) {
    setup_.accounts->Count(OwnerOf(page), OriginOf(page, frame));
    setup_.accounts->OnEnter(OwnerOf(page));
  }
  if (setup_.observer != nullptr) setup_.observer->OnLoad(page, frame);
}

void Kernel::OnFree(const FreedPage& freed) {
  const auto [page, frame, was_dirty] = freed;
  if (window_->follows_memory()) {
    if (frame != kNoFrame) window_->OnEvict(page, /*was_forced=*/false);
    window_->OnFree(page);
  }
  // A file outlives its mapping.
  if (was_dirty && BackingOf(page) == Backing::kFile) {
    ++memory_.counts.writebacks;
    WriteBack(page, frame);
  }
  if (setup_.accounts != nullptr) {
    setup_.accounts->Count(OwnerOf(page), &SpaceCounts::freed_pages);
    if (frame != kNoFrame) {
      setup_.accounts->Count(OwnerOf(page), &SpaceCounts::freed_frames);
      setup_.accounts->OnLeave(OwnerOf(page));
    }
  }
  if (setup_.observer != nullptr) setup_.observer->OnFree(freed);
}

void Kernel::MayEvictSoon(std::span<const FrameId> frames) {
  if (store_ == nullptr) return;
  for (const FrameId frame : frames)
    store_->CacheAhead(memory_.mmu.OnMachine(frame));
}

void Kernel::OnClean(FrameId frame) {
  WriteBack(frames().PageIn(frame), frame);
}

void Kernel::WriteBack(PageId page, FrameId frame) {
  if (store_ != nullptr) store_->WriteBack(memory_.mmu.OnMachine(frame));
  if (setup_.accounts != nullptr)
    setup_.accounts->Count(OwnerOf(page), BackingOf(page) == Backing::kFile
                                              ? &SpaceCounts::file_writes
                                              : &SpaceCounts::swap_outs);
}

}  // namespace pagesim
