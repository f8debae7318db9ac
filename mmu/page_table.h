// A radix page table for each process. A page number is cut into one index a
// level; with the usual four levels of nine bits:
//
//      35      27 26      18 17       9 8        0
//     +----------+----------+----------+----------+
//     |   root   | level 2  | level 1  |   leaf   |
//     +----------+----------+----------+----------+
//
// The entries of a leaf table are the words of base/page_entry.h, which are
// found by page without a walk. This class stores the levels above them.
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
#include "base/containers/large_vector.h"
#include "base/ids.h"

namespace pagesim {

struct Geometry {
  static constexpr unsigned kMostBits = 20;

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

// Where an entry is stored.
enum class EntryId : uint32_t {};
inline constexpr EntryId kNoEntry{UINT32_MAX};

class PageTable {
 public:
  // Every page that is mapped must fit the geometry. Only these pages may be
  // named later, unless there is one level.
  PageTable(Geometry geometry, std::span<const PageAddress> pages);

  // What the hardware does on a TLB miss. It calls `visit(depth, entry)` for
  // each entry that leads it to another table. Returns the entries that it
  // read, which is the number of tables that exist on the way.
  template <typename Visit>
  unsigned Walk(PageAddress address, Visit visit) const {
    return Descend(address, [&](unsigned depth, size_t at) {
      if (entries_[at].present) visit(depth, static_cast<EntryId>(at));
      return entries_[at].present;
    });
  }
  unsigned Walk(PageAddress address) const {
    return Walk(address, [](unsigned /*depth*/, EntryId /*entry*/) {});
  }

  // Creates the tables that are missing on the way to a page.
  void CreateTables(PageAddress address);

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
  // Whether those of every page do, so that no walk stops early.
  bool is_complete() const { return missing_tables_ == 0; }

 private:
  struct Entry {
    uint32_t target = 0;  // Where the next table is stored.
    bool present : 1 = false;

    // How we store the tables; no part of the model.
    bool is_needed : 1 = false;  // Some page lies under it.
    uint32_t table_entries : 5 =
        0;  // In use in the next table, or kWholeTable.
    uint32_t index : Geometry::kMostBits = 0;
  };
  static_assert(sizeof(Entry) == 8);

  static constexpr uint32_t kMostSparseEntries = 16;
  static constexpr uint32_t kWholeTable = 31;

  // The one walker. It follows the entries above a page's leaf table for as
  // long as `goes_on(depth, place of the entry)`, and returns the number of
  // tables that it reached.
  template <typename GoesOn>
  unsigned Descend(PageAddress address, GoesOn goes_on) const {
    size_t at = Index(address.process);
    for (unsigned depth = 0; depth + 1 < geometry_.levels; ++depth) {
      at = Find(entries_[at], IndexAt(depth, address.page));
      if (!goes_on(depth, at)) return depth + 1;
    }
    return geometry_.levels;
  }

  // Where entry `index` of the table under `parent` is. It must have room.
  size_t Find(const Entry& parent, uint32_t index) const {
    size_t at = parent.target;
    if (parent.table_entries == kWholeTable) return at + index;
    while (entries_[at].index != index) ++at;
    return at;
  }

  size_t MakeRoom(size_t parent, uint32_t index);
  void Relocate(size_t parent, bool whole);

  Geometry geometry_;
  // First comes one entry for each process, in the role of CR3.
  LargeVector<Entry> entries_;
  uint64_t tables_ = 0;
  uint64_t missing_tables_ = 0;
};

}  // namespace pagesim

#endif  // PAGESIM_MMU_PAGE_TABLE_H_
