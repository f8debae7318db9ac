#include "mmu/tlb.h"

#include <algorithm>

#include "base/check.h"
#include "mmu/slot_tlb.h"
#include "mmu/vector_tlb.h"

namespace pagesim {

std::unique_ptr<Tlb> Tlb::Make(const TlbConfig& config, size_t frames,
                               uint64_t seed) {
  PAGESIM_CHECK(config.entries > 0 && config.entries % config.ways == 0 &&
                config.entries <= TlbConfig::kMostEntries);
  if (std::unique_ptr<Tlb> tlb = MakeVectorTlb(config)) return tlb;
  return std::make_unique<SlotTlb>(config, frames, seed);
}

Tlb::Tlb(const TlbConfig& config, size_t row_length)
    : sets_(config.entries / config.ways),
      ways_(config.ways),
      row_length_(row_length),
      rows_((sets_ + 1) * row_length, kNoFrame) {}

bool Tlb::Rename(uint32_t set, FrameId from, FrameId to) {
  const std::span<FrameId> row(RowOf(set), row_length_);
  const auto way = std::ranges::find(row, from);
  if (way == row.end()) return false;
  *way = to;
  return true;
}

std::vector<FrameId> Tlb::Entries() const {
  std::vector<FrameId> frames(rows_.begin(), rows_.end());
  std::erase(frames, kNoFrame);
  return frames;
}

void Tlb::InvalidateRun(FrameId first, std::span<const PageFlags> flags) {
  for (size_t i = 0; i < flags.size(); ++i)
    Invalidate(flags[i].tlb_set(), static_cast<FrameId>(Index(first) + i));
}

}  // namespace pagesim
