// A radix page table for each process. A page number is cut into one index a
// level; with the usual four levels of nine bits:
//
//      35      27 26      18 17       9 8        0
//     +----------+----------+----------+----------+
//     |   root   | level 2  | level 1  |   leaf   |
//     +----------+----------+----------+----------+
//
// Traces often hold hashed ids, which give nearly every page a chain of tables
// to itself. So a table with few entries in use stores only those, each with
// its index, and our memory follows the pages, not how scattered they are.
//
// Room for every table is set aside at construction, because replay must not
// allocate. In the model a table exists only from the first mapping under it,
// when its parent's entry becomes present, and it is never freed.

#ifndef PAGESIM_MMU_PAGE_TABLE_H_
#define PAGESIM_MMU_PAGE_TABLE_H_

#include <cstdint>
#include <span>

#include "absl/status/status.h"
#include "base/ids.h"
#include "base/large_vector.h"

namespace pagesim {

struct Geometry {
  unsigned levels = 4;
  unsigned bits = 9;  // Of the page number, at each level.

  // x86-64's tables for this page size, with more levels if a page needs them.
  static Geometry Fitting(std::span<const PageAddress> pages,
                          uint64_t page_size);

  // Why a geometry that a user gave cannot be built, if it cannot.
  absl::Status Validate() const;

  VirtualPage LargestPage() const {
    return VirtualPage{
        levels * bits >= 64 ? UINT64_MAX : (uint64_t{1} << levels * bits) - 1};
  }
};

struct PageTableEntry {
  static constexpr unsigned kMostIndexBits = 20;

  // Present: a leaf's frame, or where the next table is stored. A leaf that is
  // not present leaves it to the fault handler, as hardware does.
  uint32_t target = 0;
  bool present : 1 = false;
  bool accessed : 1 = false;
  bool dirty : 1 = false;
  bool was_mapped : 1 = false;  // For the fault handler.

  // How we store the tables; no part of the model.
  uint32_t table_entries : 5 = 0;  // In use in the next table, or kWholeTable.
  uint32_t index : kMostIndexBits = 0;
};

// Where an entry is stored.
enum class EntryId : uint32_t {};
inline constexpr EntryId kNoEntry{UINT32_MAX};

class PageTable {
 public:
  struct WalkResult {
    EntryId leaf;    // kNoEntry if a table on the way does not exist.
    unsigned reads;  // Entries read from memory.
  };

  // Every page must fit the geometry. Only these pages may be named later.
  PageTable(Geometry geometry, std::span<const PageAddress> pages);

  // What the hardware does on a TLB miss. It calls `visit(depth, entry)` for
  // each entry that leads it to another table.
  template <typename Visit>
  WalkResult Walk(PageAddress address, Visit visit) const {
    size_t at = Index(address.process);
    for (unsigned reads = 0; reads < geometry_.levels; ++reads) {
      if (!entries_[at].present) [[unlikely]]
        return {kNoEntry, reads};
      if (reads > 0) visit(reads - 1, static_cast<EntryId>(at));
      at = Find(entries_[at], IndexAt(reads, address.page));
    }
    return {static_cast<EntryId>(at), geometry_.levels};
  }
  WalkResult Walk(PageAddress address) const {
    return Walk(address, [](unsigned /*depth*/, EntryId /*entry*/) {});
  }

  // The leaf entry of a page, after creating any table on the way to it.
  EntryId WalkAndCreate(PageAddress address);

  // Where the leaf entry of a page is or will be. It models nothing.
  EntryId Locate(PageAddress address) const;

  PageTableEntry& operator[](EntryId id) { return entries_[Index(id)]; }

  unsigned levels() const { return geometry_.levels; }
  // The root has depth 0.
  uint32_t IndexAt(unsigned depth, VirtualPage page) const {
    const unsigned shift = (geometry_.levels - 1 - depth) * geometry_.bits;
    return static_cast<uint32_t>(Number(page) >> shift) &
           ((1U << geometry_.bits) - 1);
  }

  // One more than the highest EntryId.
  size_t stored_entries() const { return entries_.size(); }

  // The tables that exist, roots included.
  uint64_t tables() const { return tables_; }

  [[gnu::always_inline]] void Warm(EntryId id) const {
    __builtin_prefetch(entries_.data() + Index(id));
  }

 private:
  static constexpr uint32_t kMostSparseEntries = 16;
  static constexpr uint32_t kWholeTable = 31;

  // Where entry `index` of the table under `parent` is. It must have room.
  size_t Find(const PageTableEntry& parent, uint32_t index) const {
    size_t at = parent.target;
    if (parent.table_entries == kWholeTable) return at + index;
    while (entries_[at].index != index) ++at;
    return at;
  }

  size_t MakeRoom(size_t parent, uint32_t index);
  void Relocate(size_t parent, bool whole);

  Geometry geometry_;
  // First comes one entry for each process, in the role of CR3.
  LargeVector<PageTableEntry> entries_;
  uint64_t tables_ = 0;
};

}  // namespace pagesim

#endif  // PAGESIM_MMU_PAGE_TABLE_H_
