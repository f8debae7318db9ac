#include "replacement/policies/linux/mapped_pages.h"

#include "base/containers/fixed_map.h"

namespace pagesim {
namespace {

template <typename Item>
uint32_t TakeFromPool(LargeVector<Item>& pool, LargeVector<uint32_t>& free) {
  if (free.empty()) {
    pool.emplace_back();
    return static_cast<uint32_t>(pool.size() - 1);
  }
  const uint32_t place = free.back();
  free.pop_back();
  return place;
}

}  // namespace

MappedPages::MappedPages(size_t frames, std::span<const PageAddress> addresses)
    : addresses_(addresses), places_(frames), uses_(frames) {
  ReserveForEver(table_at_, frames);
  tables_.reserve(frames);
  free_tables_.reserve(frames);
  rows_.reserve(frames);
  free_rows_.reserve(frames);
}

uint32_t& MappedPages::GuessFor(PageAddress address) {
  return recent_tables_[(Number(address.page) / kTablePages +
                         Index(address.process)) %
                        recent_tables_.size()];
}

uint32_t MappedPages::FindOrAddTable(PageAddress first) {
  uint32_t& recent = GuessFor(first);
  if (recent < tables_.size() && tables_[recent].first == first &&
      tables_[recent].pages > 0)
    return recent;
  const auto [entry, is_new] = table_at_.try_emplace(first);
  if (is_new) {
    entry->second = TakeFromPool(tables_, free_tables_);
    tables_[entry->second] = {first};
  }
  return recent = entry->second;
}

[[gnu::flatten]] void MappedPages::Settle() {
  const auto waiting =
      std::span(waiting_).first(std::exchange(waiting_count_, 0));
  for (const auto& [address, frame] : waiting) {
    const Table* const table = tables_.data() + GuessFor(address);
    __builtin_prefetch(table);
    __builtin_prefetch(&table->pages);
    places_.CacheAhead(frame);
  }
  std::array<FrameId*, kRowPages> entries;
  for (size_t i = 0; i < waiting.size(); ++i) {
    entries[i] = Insert(waiting[i].second, waiting[i].first);
    __builtin_prefetch(entries[i]);
  }
  for (size_t i = 0; i < waiting.size(); ++i) {
    if (entries[i] != nullptr) *entries[i] = waiting[i].second;
  }
}

// Returns the entry that is to hold the frame, or null if the address is taken.
FrameId* MappedPages::Insert(FrameId frame, PageAddress address) {
  const auto index = static_cast<uint32_t>(Number(address.page) % kTablePages);
  const uint32_t number = FindOrAddTable(
      {VirtualPage{Number(address.page) - index}, address.process});
  Table& table = tables_[number];
  const size_t row = index / kRowPages;
  const uint64_t bit = uint64_t{1} << index % kRowPages;
  places_[frame] = {};
  if ((table.present[row] & bit) != 0) return nullptr;
  if (table.present[row] == 0)
    table.rows[row] = TakeFromPool(rows_, free_rows_);
  table.present[row] |= bit;
  ++table.pages;
  places_[frame] = {number, index};
  return &rows_[table.rows[row]][index % kRowPages];
}

void MappedPages::Unmap(FrameId frame) {
  const auto [number, index] = places_[frame];
  if (number == kNoTable) return;
  Table& table = tables_[number];
  const size_t row = index / kRowPages;
  table.present[row] &= ~(uint64_t{1} << index % kRowPages);
  if (table.present[row] == 0) free_rows_.push_back(table.rows[row]);
  table.lost_used_page |= uses_[frame] == Use::kUsed;
  if (--table.pages > 0) return;
  table_at_.erase(table.first);
  free_tables_.push_back(number);
}

bool MappedPages::WasUsed(const Table& table) const {
  bool was_used = table.lost_used_page;
  for (size_t first = 0; first < kTablePages && !was_used; first += kRowPages)
    ForEachOf64(table, first,
                [&](FrameId frame) { was_used |= uses_[frame] == Use::kUsed; });
  return was_used;
}

void MappedPages::ClearUses() {
  uses_.Fill(Use::kUnused);
  for (Table& table : tables_) table.lost_used_page = false;
}

}  // namespace pagesim
