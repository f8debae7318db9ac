// The paging step: the one place where a request becomes a hit or a fault, a
// victim is chosen, and the counts change. The whole machine and `--mmu off`
// both run it, and differ only in their Memory.

#ifndef PAGESIM_REPLACEMENT_PAGING_LOOP_H_
#define PAGESIM_REPLACEMENT_PAGING_LOOP_H_

#include <algorithm>
#include <concepts>
#include <memory>
#include <utility>

#include "base/allocation_guard.h"
#include "base/check.h"
#include "replacement/pager.h"
#include "replacement/policy.h"

namespace pagesim {

// How references reach frames.
template <typename M>
concept Memory =
    requires(M memory, Reference reference, PageId page, FrameId frame) {
      // Reads or writes a page, or gives kNoFrame for a fault.
      { memory.Access(reference) } -> std::same_as<FrameId>;
      // Completes the access that faulted, now that its page is mapped.
      memory.Retry(reference, frame);
      memory.Map(page, frame);
      // Returns whether the page was dirty.
      { memory.Unmap(page, frame) } -> std::same_as<bool>;
      // What FrameBits is made from.
      memory.bits();
      // Where I/O overlaps the program, this ends each request: it lets time
      // pass until the frame is ready. Returns whether that meant waiting.
      { memory.Await(frame) } -> std::same_as<bool>;
      // Names two pages about to be accessed, the nearer first, so that the
      // host can fetch their state. It changes no decision.
      memory.Warm(page, page);
      memory.WarmVictim(page, frame);
    };

template <Policy P, Memory M>
class PagingLoop final : public Pager, private EvictionHints {
 public:
  // `make_memory` gives M from the frame table.
  template <typename MakeMemory>
  PagingLoop(const RunConfig& config, const Requests& requests,
             MakeMemory make_memory)
      : Pager(config, requests),
        memory_(make_memory(frames_)),
        policy_(PolicySetup{
            .frames = frames_,
            .bits = FrameBits(memory_.bits(), frames_, counts_),
            .shield = Shield(frames_, queue_, IsWindowExact()),
            .hints = *this,
            .now = now_,
            .arguments = config.policy.arguments,
            .seed = config.seed,
            .references = requests.references.first(
                kSees == Sees::kFuture || P::kInfo.is_external
                    ? requests.references.size()
                    : 0),
            .addresses = requests.addresses,
            .code = config.policy.code.get(),
            .lookahead = config.lookahead.size,
            .warmup = requests.warmup,
            .length = requests.references.size(),
        }),
        tick_(P::kInfo.ticks
                  ? WholeOrFrames(config.policy.arguments, "tick", frames_)
                  : SIZE_MAX),
        next_tick_(tick_) {}

  void ServeUntil(Position end) override {
    const AllocationGuard guard;
    PAGESIM_CHECK(
        served_ <= end &&
        end <= (requests_.is_live ? served_ + 1 : requests_.references.size()));
    while (served_ < end) {
      const Position stop = std::min(end, next_tick_);
      if constexpr (kWindow == WindowUse::kSteered) {
        ServeSteered(stop);
      } else if (pace_ == Pace::kSmall) {
        ServeSmall(stop);
      } else if (pace_ == Pace::kLarge) {
        ServeLarge(stop);
      } else {
        ServeStepwise(stop);
      }
      counts_.references += stop - std::exchange(served_, stop);
      if constexpr (P::kInfo.ticks) {
        if (stop != next_tick_) break;
        policy_.OnTick();
        next_tick_ += tick_;
      }
    }
  }

  [[gnu::cold]] PolicyState State() override {
    PolicyState state;
    StateWriter writer(frames_, state);
    policy_.Show(writer);
    WriteBits(FrameBits(memory_.bits(), frames_, counts_), P::kInfo, writer);
    return state;
  }

 private:
  static constexpr Sees kSees = P::kInfo.sees;
  static constexpr WindowUse kWindow = P::kInfo.window;
  static constexpr size_t kWarmDistance = 48;

  bool IsWindowExact() const {
    return !predicted_ && requests_.observer == nullptr &&
           kWindow != WindowUse::kSteered;
  }

  auto OnLeave() {
    return [this](PageId page) {
      const FrameId frame = frames_.FrameOf(page);
      if (frame != kNoFrame) policy_.OnUnshield(frame);
    };
  }

  // One loop for each Pace, and one for a policy that steers.

  [[gnu::noinline]] void ServeSmall(Position end) {
    const std::span<const Reference> references = requests_.references;
    // Each is read a turn early, so that its look-up does not wait behind the
    // stores of the turn before.
    Reference next = references[served_];
    for (Position now = served_; now + 1 < end; ++now)
      Serve(std::exchange(next, references[now + 1]), now);
    Serve(next, end - 1);
  }

  [[gnu::noinline]] void ServeLarge(Position end) {
    const std::span<const Reference> references = requests_.references;
    const auto page_after = [&](Position now, size_t distance) {
      return references[std::min(now + distance, references.size() - 1)].page();
    };
    const bool steps = kWindow == WindowUse::kSlides && queue_.enabled();
    for (Position now = served_; now < end; ++now) {
      const PageId later = page_after(now, kWarmDistance);
      frames_.Warm(later);
      memory_.Warm(page_after(now, kWarmDistance / 2), later);
      if constexpr (P::kInfo.has_ghosts) policy_.WarmGhost(later);
      if (queue_.enabled()) queue_.Warm(later);
      if (steps) queue_.StepTo(now, OnLeave());
      Serve(references[now], now);
    }
  }

  [[gnu::noinline]] void ServeStepwise(Position end) {
    for (now_ = served_; now_ < end; ++now_) {
      const Reference reference =
          requests_.references[requests_.is_live ? 0 : now_];
      const bool was_prefetched =
          predicted_ && predicted_->Advance(reference.page(), OnLeave());
      // A block that is loaded ahead is entered by Serve.
      if (kWindow != WindowUse::kLoadsBlocks) MoveWindow();
      if (watermarks_ && frames_.free() <= watermarks_->low) Reclaim();
      const FrameId frame = Serve(reference, now_);
      if (prefetches_) {
        for (PageId page = kNoPage;
             (page = predicted_->TakePrefetch()) != kNoPage;)
          Prefetch(page);
      }
      const bool waited = memory_.Await(frame);
      counts_.used_prefetches += was_prefetched ? 1U : 0U;
      counts_.late_prefetches += was_prefetched && waited ? 1U : 0U;
    }
  }

  void ServeSteered(Position end) {
    for (now_ = served_; now_ < end; ++now_) {
      const Reference reference = requests_.references[now_];
      const Steering steering = policy_.OnArrival(reference.page());
      for (const PageId page : steering.loads) {
        if (frames_.FrameOf(page) == kNoFrame) Prefetch(page);
      }
      if (queue_.enabled()) {
        queue_.DrainTo(now_, OnLeave());
        if (steering.renews_window || now_ == queue_.end() ||
            now_ == requests_.warmup)
          Slide();
      }
      memory_.Await(Serve(reference, now_));
    }
  }

  void MayEvictSoon(std::span<const FrameId> frames) const override {
    if (pace_ != Pace::kLarge) return;
    for (const FrameId frame : frames) {
      const PageId page = frames_.PageIn(frame);
      frames_.Warm(page);
      memory_.WarmVictim(page, frame);
      if constexpr (P::kInfo.has_ghosts) policy_.WarmGhost(page);
      if (queue_.enabled()) queue_.Warm(page);
    }
  }

  [[gnu::always_inline]] FrameId Serve(Reference reference, Position now) {
    bool opens_block = false;
    if constexpr (kWindow == WindowUse::kLoadsBlocks) {
      opens_block = queue_.enabled() && now >= queue_.end();
    }
    FrameId frame = memory_.Access(reference);
    if (frame == kNoFrame) {
      frame = Fault(reference, now);
    } else if constexpr (kSees == Sees::kEveryAccess) {
      policy_.OnHit(frame);
    }
    if constexpr (kSees == Sees::kFuture) {
      policy_.OnRequest(frame, requests_.next_uses->After(now));
    }
    if (opens_block) LoadWindow(now);
    return frame;
  }

  [[gnu::noinline, gnu::flatten]] FrameId Fault(Reference reference,
                                                Position now) {
    now_ = now;
    ++counts_.faults;
    // Such a block opens at a fault, and depends on memory as it was before.
    if (kWindow != WindowUse::kSlides && budget_) MoveWindow();
    bool opens_phase = false;
    if constexpr (kWindow == WindowUse::kLoadsOnFault)
      opens_phase = policy_.OnFault();
    const FrameId frame = Map(reference.page());
    memory_.Retry(reference, frame);
    policy_.OnLoad(frame);
    if (opens_phase && queue_.enabled()) LoadWindow(now);
    return frame;
  }

  [[gnu::noinline, gnu::cold]] void Prefetch(PageId page) {
    ++counts_.prefetches;
    policy_.OnLoad(Map(page));
  }

  [[gnu::noinline]] void LoadWindow(Position now) {
    now_ = now;
    MoveWindow();
    for (Position ahead = now + 1; ahead < queue_.end(); ++ahead) {
      const PageId page = requests_.references[ahead].page();
      if (frames_.FrameOf(page) == kNoFrame) Prefetch(page);
    }
  }

  // Background reclaim never takes a queued page.
  [[gnu::noinline, gnu::cold]] void Reclaim() {
    while (frames_.free() <= watermarks_->high &&
           !(predicted_ && predicted_->shields_all()))
      frames_.Free(Evict());
  }

  FrameId Map(PageId page) {
    if constexpr (P::kInfo.has_ghosts) policy_.OnMiss(page);
    if constexpr (P::kInfo.evicts_many) {
      for (bool goes_on = frames_.full(); goes_on;
           goes_on = policy_.EvictsAnother())
        frames_.Free(Evict());
    }
    const FrameId frame = frames_.full() ? Evict() : frames_.TakeFree();
    frames_.Fill(frame, page);
    memory_.Map(page, frame);
    if (tracks_residents_) [[unlikely]]
      TrackLoad(page);
    return frame;
  }

  FrameId Evict() {
    MoveWindow();
    FrameId frame = tracks_residents_ ? FarthestIfAllShielded() : kNoFrame;
    const bool is_forced = frame != kNoFrame;
    if (!is_forced) frame = policy_.ChooseVictim();
    PAGESIM_CHECK(Index(frame) < frames_.size() &&
                  frames_.PageIn(frame) != kNoPage);
    const PageId page = frames_.PageIn(frame);
    policy_.OnEvict(frame);
    ++counts_.evictions;
    const bool was_dirty = memory_.Unmap(page, frame);
    counts_.writebacks += was_dirty ? 1U : 0U;
    frames_.Vacate(frame);
    if (tracks_residents_) [[unlikely]]
      TrackEviction({page, frame, was_dirty, is_forced});
    return frame;
  }

  // Makes the window current, unless the loop keeps it so. Most runs look at it
  // only to choose a victim, so Evict is where it usually moves.
  void MoveWindow() {
    if (!queue_.enabled() || predicted_) return;
    if constexpr (kWindow == WindowUse::kBlocks ||
                  kWindow == WindowUse::kLoadsBlocks) {
      if (budget_ && now_ >= queue_.end()) Slide();
      queue_.EnterBlockOf(now_, OnLeave());
    } else if constexpr (kWindow != WindowUse::kSteered) {
      if (kWindow != WindowUse::kSlides || pace_ != Pace::kLarge) Slide();
    }
  }

  void Slide() {
    if (budget_) [[unlikely]] {
      SlideOnBudget();
    } else {
      queue_.SlideTo(now_, OnLeave());
    }
  }

  [[gnu::noinline]] void SlideOnBudget() { budget_->SlideTo(now_, OnLeave()); }

  M memory_;
  P policy_;
  size_t tick_;
  Position next_tick_;
};

}  // namespace pagesim

#endif  // PAGESIM_REPLACEMENT_PAGING_LOOP_H_
