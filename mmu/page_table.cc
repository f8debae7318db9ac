#include "mmu/page_table.h"

#include <algorithm>
#include <bit>

#include "base/check.h"
#include "base/status.h"

namespace pagesim {

Geometry Geometry::Fitting(std::span<const PageAddress> pages,
                           uint64_t page_size) {
  // A huge page is mapped by a higher level, which shortens the walk.
  Geometry geometry{.levels = page_size >= (1 << 30)   ? 2U
                              : page_size >= (1 << 21) ? 3U
                                                       : 4U};
  for (const PageAddress& address : pages) {
    while (address.is_mapped() && address.page > geometry.LargestPage())
      ++geometry.levels;
  }
  return geometry;
}

absl::Status Geometry::Validate() const {
  // A table with 17 entries in use is stored whole, which wide ones cannot
  // afford.
  const unsigned most_bits = levels == 1 ? kMostBits : 13;
  if (bits > most_bits)
    return Error("a level takes at most 13 bits, or 20 if it is the only one");
  if ((levels - 1) * bits >= 64)
    return Error(
        "the table would cover more than a 64-bit page number; give fewer "
        "levels or fewer bits");
  return absl::OkStatus();
}

PageTable::PageTable(Geometry geometry, std::span<const PageAddress> pages)
    : geometry_(geometry) {
  PAGESIM_CHECK(geometry.Validate().ok());
  tables_ = ProcessesOf(pages);
  entries_.resize(tables_, Entry{.present = true});
  for (const PageAddress& address : pages) {
    if (!address.is_mapped()) continue;
    PAGESIM_CHECK(address.page <= geometry.LargestPage());
    size_t at = Index(address.process);
    for (unsigned depth = 0; depth + 1 < geometry.levels; ++depth) {
      at = MakeRoom(at, IndexAt(depth, address.page));
      missing_tables_ += entries_[at].is_needed ? 0U : 1U;
      entries_[at].is_needed = true;
    }
  }
}

void PageTable::CreateTables(PageAddress address) {
  if (is_complete()) return;
  Descend(address, [this](unsigned /*depth*/, size_t at) {
    if (!entries_[at].present) {
      entries_[at].present = true;
      ++tables_;
      --missing_tables_;
    }
    return true;
  });
}

// Finds or adds entry `index` in the table under the entry at `parent`.
size_t PageTable::MakeRoom(size_t parent, uint32_t index) {
  const uint32_t used = entries_[parent].table_entries;
  if (used == kWholeTable) return entries_[parent].target + index;
  for (uint32_t i = 0; i < used; ++i) {
    const size_t at = entries_[parent].target + i;
    if (entries_[at].index == index) return at;
  }
  if (used == kMostSparseEntries) {
    Relocate(parent, /*whole=*/true);
    return entries_[parent].target + index;
  }
  // A sparse table's room is a power of two.
  if (used == 0 || std::has_single_bit(used)) Relocate(parent, /*whole=*/false);
  const size_t at = entries_[parent].target + used;
  entries_[at].index = index & ((1U << Geometry::kMostBits) - 1);
  entries_[parent].table_entries = (used + 1) & kWholeTable;
  return at;
}

// Moves the sparse table under `parent` to twice its room, or to full size.
void PageTable::Relocate(size_t parent, bool whole) {
  const uint32_t used = entries_[parent].table_entries;
  const size_t from = entries_[parent].target;
  const size_t to = entries_.size();
  entries_.resize(
      to + (whole ? size_t{1} << geometry_.bits : std::max(1U, used * 2)));
  PAGESIM_CHECK(entries_.size() < Index(kNoEntry));
  for (uint32_t i = 0; i < used; ++i) {
    const Entry entry = entries_[from + i];
    entries_[to + (whole ? entry.index : i)] = entry;
  }
  entries_[parent].target = static_cast<uint32_t>(to);
  if (whole) entries_[parent].table_entries = kWholeTable;
}

}  // namespace pagesim
