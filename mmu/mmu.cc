#include "mmu/mmu.h"

namespace pagesim {

Mmu::Mmu(const MmuConfig& config, const Setup& setup)
    : tlb_(Tlb::Make(config.tlb, setup.frames, setup.seed)),
      tlb2_(config.tlb2 ? Tlb::Make(*config.tlb2, setup.frames, ~setup.seed)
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
      cached_(is_simple_ ? 0 : setup.frames) {}

void Mmu::Refill(FrameId frame, PageFlags flags) {
  tlb_->Touch(flags.tlb_set(), frame);
  if (tlb2_) tlb2_->Touch(cached_[frame].tlb2_set, frame);
  if (!is_simple_) cached_[frame].CopyDirtyBit(flags);
}

void Mmu::Invalidate(FrameId frame, PageFlags flags) {
  tlb_->Invalidate(flags.tlb_set(), frame);
  if (tlb2_) tlb2_->Invalidate(cached_[frame].tlb2_set, frame);
}

void Mmu::OnAccessedCleared(FrameId first, std::span<const PageFlags> flags) {
  if (has_stale_accessed_bits_) return;
  tlb_->InvalidateRun(first, flags);
  for (size_t i = 0; tlb2_ && i < flags.size(); ++i) {
    const auto frame = static_cast<FrameId>(Index(first) + i);
    tlb2_->Invalidate(cached_[frame].tlb2_set, frame);
  }
}

void Mmu::Switch() {
  if (!flushes_on_switch_) return;
  tlb_->Flush();
  if (tlb2_) tlb2_->Flush();
  if (walk_cache_) walk_cache_->Flush();
}

void Mmu::Translate(const PageAddress& address, FrameId frame, PageFlags& flags,
                    bool is_write) {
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
  if (!walk_cache_ && table_.is_complete()) return;
  unsigned cached = 0;
  const unsigned tables =
      table_.Walk(address, [&](unsigned depth, EntryId entry) {
        if (walk_cache_ && walk_cache_->Touch(depth, entry)) cached = depth + 1;
      });
  reads_spared_ += table_.levels() - tables + cached;
}

void Mmu::MapFirst(const PageAddress& address, PageFlags& flags) {
  ++first_mappings_;
  table_.CreateTables(address);
  flags.set_tlb_set(tlb_->SetOf(address.page));
}

}  // namespace pagesim
