// What can happen to an address space between two references.

#ifndef PAGESIM_TRACE_EVENT_H_
#define PAGESIM_TRACE_EVENT_H_

#include <cstdint>
#include <span>
#include <vector>

#include "base/backing.h"
#include "base/ids.h"

namespace pagesim {

struct Event {
  // The native format stores these numbers.
  enum class Kind : uint8_t {
    kMap,      // A new region takes the place of whatever was in the range.
    kProtect,  // The range becomes writable, or read-only.
    kUnmap,
    kDiscard,  // The range loses its pages, and stays mapped.
    kMove,     // The range and its pages go to `to`.
    kExit,
    // These two are the violations. No stream holds them: AddressSpaces finds
    // them among its accesses. Their range is always one page, with no shift.
    kStrayAccess,   // It lies outside every region, and is no reference.
    kRefusedWrite,  // The next reference is what is left of it: a read.
  };

  Kind kind = Kind::kMap;
  ProcessId process{};
  // The range, with both its ends. They are pages if `page_shift` is 0, and
  // otherwise addresses, in pages of 2^page_shift bytes. Regions that share a
  // large page can thus be told apart.
  uint64_t first = 0;
  uint64_t last = UINT64_MAX;
  uint8_t page_shift = 0;

  // Of a region. For a stray access, it tells a write from a read.
  bool is_writable = true;
  Backing backing = Backing::kAnonymous;
  uint64_t to = 0;

  bool is_violation() const {
    return kind == Kind::kStrayAccess || kind == Kind::kRefusedWrite;
  }
  uint64_t first_page() const { return first >> page_shift; }
  uint64_t last_page() const { return last >> page_shift; }
  // Where a move puts the page that was at `page`.
  uint64_t MovedPage(uint64_t page) const {
    return page - first_page() + (to >> page_shift);
  }

  friend bool operator==(const Event&, const Event&) = default;
};

// A trace's events, and what follows from them. It is empty for a trace that
// has no address spaces.
//
// A page lives from its first reference until it is freed. An address that is
// used after that has a new page, with a new PageId. So a policy and a window
// need know nothing of regions.
struct EventLog {
  struct Entry {
    Event event;
    Position at = 0;  // It comes before this reference.
    // Where in `pages` those are that it freed, or moved for their first time,
    // in order of address.
    size_t pages_begin = 0;
    size_t pages_end = 0;
    size_t moved = 0;  // All the pages that it moved.
  };

  std::vector<Entry> entries;
  std::vector<PageId> pages;
  std::vector<Backing> backings;  // By PageId.
  size_t most_live_pages = 0;

  bool empty() const { return entries.empty(); }

  std::span<const PageId> PagesOf(const Entry& entry) const {
    return std::span(pages).subspan(entry.pages_begin,
                                    entry.pages_end - entry.pages_begin);
  }
  std::span<const PageId> FreedBy(const Entry& entry) const {
    return entry.event.kind == Event::Kind::kMove ? std::span<const PageId>()
                                                  : PagesOf(entry);
  }
};

}  // namespace pagesim

#endif  // PAGESIM_TRACE_EVENT_H_
