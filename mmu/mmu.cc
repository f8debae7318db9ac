#include "mmu/mmu.h"

namespace pagesim {

Mmu::Mmu(const MmuConfig& config, const Setup& setup)
    : tlb_(Tlb::Make(config.tlb, setup.frames + setup.routes, setup.seed)),
      tlb2_(config.tlb2 ? Tlb::Make(*config.tlb2, setup.frames + setup.routes,
                                    ~setup.seed)
                        : nullptr),
      table_(config.geometry ? *config.geometry
                             : Geometry::Fitting(setup.pages, setup.page_size),
             setup.pages),
      walk_cache_(config.walk_cache > 0
                      ? std::make_unique<WalkCache>(config.walk_cache, table_)
                      : nullptr),
      flushes_on_switch_(config.flushes_on_switch),
      has_stale_accessed_bits_(config.has_stale_accessed_bits),
      is_simple_(!tlb2_ && !walk_cache_ && !has_stale_accessed_bits_),
      cached_(is_simple_ ? 0 : setup.frames + setup.routes),
      frames_(setup.frames),
      parked_(setup.routes),
      parked_by_frame_(setup.routes, setup.routes > 0 ? setup.frames : 0) {}

std::vector<FrameId> Mmu::TlbEntries() const {
  std::vector<FrameId> entries = tlb_->Entries();
  for (FrameId& entry : entries) {
    if (Index(entry) >= frames_)
      entry = parked_[static_cast<RouteId>(Index(entry) - frames_)].frame;
  }
  return entries;
}

void Mmu::Refill(FrameId frame, PageFlags flags) {
  if (flags.tlb_set() == tlb_->no_set()) return;
  tlb_->Touch(flags.tlb_set(), frame);
  if (tlb2_) tlb2_->Touch(cached_[frame].tlb2_set, frame);
  if (!is_simple_) cached_[frame].CopyDirtyBit(flags);
}

void Mmu::Invalidate(FrameId frame, PageFlags flags) {
  tlb_->Invalidate(flags.tlb_set(), frame);
  if (tlb2_) tlb2_->Invalidate(cached_[frame].tlb2_set, frame);
  if (has_routes()) DropParked(frame, 1);
}

void Mmu::OnAccessedCleared(FrameId first, std::span<const PageFlags> flags) {
  if (has_stale_accessed_bits_) return;
  tlb_->InvalidateRun(first, flags);
  for (size_t i = 0; tlb2_ && i < flags.size(); ++i) {
    const auto frame = static_cast<FrameId>(Index(first) + i);
    tlb2_->Invalidate(cached_[frame].tlb2_set, frame);
  }
  if (has_routes()) DropParked(first, flags.size());
}

void Mmu::Switch() {
  if (!flushes_on_switch_) return;
  tlb_->Flush();
  if (tlb2_) tlb2_->Flush();
  if (walk_cache_) walk_cache_->Flush();
}

bool Mmu::Rename(uint32_t set, FrameId from, FrameId to) {
  bool is_cached = tlb_->Rename(set, from, to);
  if (is_simple_) return is_cached;
  cached_[to] = cached_[from];
  if (tlb2_) is_cached |= tlb2_->Rename(cached_[to].tlb2_set, from, to);
  return is_cached;
}

void Mmu::Turn(RouteId from, RouteId to, const PageAddress& address,
               FrameId frame, PageFlags& flags) {
  const uint32_t old_set = flags.tlb_set();
  flags.set_tlb_set(SetOf(address));
  // With a walk cache, the access itself walks.
  if (!walk_cache_) Walk(address);
  if (frame == kNoFrame) return;
  if (from != kNoRoute && Rename(old_set, frame, NumberOfParked(from))) {
    parked_[from] = {frame, old_set};
    parked_by_frame_.PushBack(from, Index(frame));
  }
  if (to != kNoRoute && parked_by_frame_.Contains(to)) {
    parked_by_frame_.Remove(to);
    Rename(flags.tlb_set(), NumberOfParked(to), frame);
  } else if (tlb2_) {
    cached_[frame].tlb2_set = tlb2_->SetOf(address.page);
  }
}

void Mmu::DropParked(RouteId route) {
  if (!parked_by_frame_.Contains(route)) return;
  parked_by_frame_.Remove(route);
  const FrameId number = NumberOfParked(route);
  tlb_->Invalidate(parked_[route].tlb_set, number);
  if (tlb2_) tlb2_->Invalidate(cached_[number].tlb2_set, number);
}

void Mmu::DropParked(FrameId first, size_t frames) {
  for (size_t frame = Index(first); frame < Index(first) + frames; ++frame) {
    while (!parked_by_frame_.Empty(frame))
      DropParked(parked_by_frame_.Front(frame));
  }
}

void Mmu::Translate(const PageAddress& address, FrameId frame, PageFlags& flags,
                    bool is_write) {
  if (flags.tlb_set() == tlb_->no_set()) return flags.MarkUsed(is_write);
  const bool is_tlb_hit = tlb_->Touch(flags.tlb_set(), frame);
  if (is_simple_) return flags.MarkUsed(is_write);
  Cached& cached = cached_[frame];
  // The first write through a cached entry goes back to the page table.
  const auto use_entry = [&](bool& is_dirty) {
    if (is_write && !is_dirty) flags.MarkUsed(is_dirty = true);
  };
  if (is_tlb_hit) {
    use_entry(cached.is_dirty_in_tlb);
  } else if (tlb2_ && tlb2_->Touch(cached.tlb2_set, frame)) {
    ++tlb2_hits_;
    use_entry(cached.is_dirty_in_tlb2);
    cached.is_dirty_in_tlb = cached.is_dirty_in_tlb2;
  } else {
    if (walk_cache_) Walk(address);
    flags.MarkUsed(is_write);
    cached.CopyDirtyBit(flags);
  }
}

void Mmu::Walk(const PageAddress& address) {
  if (!address.is_mapped() || (!walk_cache_ && table_.is_complete())) return;
  unsigned cached = 0;
  const unsigned tables =
      table_.Walk(address, [&](unsigned depth, EntryId entry) {
        if (walk_cache_ && walk_cache_->Touch(depth, entry)) cached = depth + 1;
      });
  reads_spared_ += table_.levels() - tables + cached;
  if (tables < table_.levels()) table_.CreateTables(address);
}

void Mmu::MapFirst(const PageAddress& address, PageFlags& flags) {
  ++first_mappings_;
  if (address.is_mapped()) table_.CreateTables(address);
  flags.set_tlb_set(SetOf(address));
}

}  // namespace pagesim
