#include "vm/linux/page_tables.h"

#include <algorithm>

#include "absl/container/btree_map.h"

namespace pagesim {
namespace {

constexpr uint64_t kTablePages = kPagesInHugePage;

// Besides its last level of tables, a process on x86-64 has a kernel stack of 4
// pages, a root table of 2, and a table at each of two more levels for its
// program, for its libraries and for its stack. Its task, its regions and its
// files take about 4 pages of slabs.
constexpr uint64_t kPagesOfProcess = 4 + 2 + 6 + 4;
// The page cache has a node of 576 bytes for each 64 pages.
constexpr uint64_t kCachedPagesInKernelPage =
    64 * (KernelModel::kPageSize / 576);

class TableFollower {
 public:
  TableFollower(const EventLog& log, bool has_huge_pages, size_t first_stray)
      : log_(log), has_huge_pages_(has_huge_pages), first_stray_(first_stray) {}

  // The first use of a route.
  void Begin(const Route& route, bool is_new_page) {
    if (is_new_page && log_.backings[Index(route.page)] == Backing::kCached)
      ++cached_pages_;
    if (route.address.is_mapped()) Map(route, is_new_page);
    history_.most_kernel_pages =
        std::max(history_.most_kernel_pages,
                 tables_ + kPagesOfProcess * processes_.size() +
                     cached_pages_ / kCachedPagesInKernelPage);
  }

  void Apply(const EventLog::Entry& entry) {
    using enum Event::Kind;
    const Event& event = entry.event;
    for (const PageId page : log_.FreedBy(entry))
      cached_pages_ -= log_.backings[Index(page)] == Backing::kCached ? 1U : 0U;
    if (event.kind == kZeroRead) {
      FindOrAddTable({VirtualPage{event.first}, event.process});
    } else if (event.kind == kFork && event.child() != event.process) {
      for (const auto& [index, table] : Tables(processes_[event.process]))
        FindOrAddTable({VirtualPage{index * kTablePages}, event.child()});
    } else if (event.kind == kMap || event.kind == kUnmap ||
               event.kind == kExit || event.kind == kDiscard ||
               event.kind == kMove) {
      Empty(event, entry.at);
    }
  }

  PageTableHistory Finish() && {
    for (auto& [process, tables] : processes_) {
      for (auto& [index, huge] : tables) Settle(huge, 0, kTablePages, SIZE_MAX);
    }
    return std::move(history_);
  }

 private:
  // By their first page over kTablePages. Each has the key of its huge page, or
  // kNoPage.
  using Tables = absl::btree_map<uint64_t, PageId>;

  std::pair<Tables::iterator, bool> FindOrAddTable(PageAddress address) {
    const auto found = processes_[address.process].try_emplace(
        Number(address.page) / kTablePages, kNoPage);
    tables_ += found.second ? 1U : 0U;
    return found;
  }

  void Map(const Route& route, bool is_new_page) {
    const auto [table, is_new_table] = FindOrAddTable(route.address);
    if (!is_new_page || !route.region.takes_huge_pages ||
        log_.backings[Index(route.page)] != Backing::kAnonymous)
      return;
    const uint64_t first = table->first * kTablePages;
    if (has_huge_pages_ && is_new_table && route.region.first_page <= first &&
        first + (kTablePages - 1) <= route.region.last_page) {
      table->second = route.page;
      PageTableHistory::HugePage& huge = history_.huge_pages[route.page];
      huge.first = {VirtualPage{first}, route.address.process};
      huge.pages.fill(kNoPage);
    }
    if (table->second == kNoPage) return;
    PageId& place = history_.huge_pages[table->second]
                        .pages[Number(route.address.page) - first];
    if (place == kNoPage) place = route.page;
  }

  // A table goes with the last of its range. A discard leaves it.
  void Empty(const Event& event, Position now) {
    Tables& tables = processes_[event.process];
    const uint64_t first = event.first_page();
    const uint64_t last = event.last_page();
    for (auto at = tables.lower_bound(first / kTablePages);
         at != tables.end() && at->first <= last / kTablePages;) {
      const uint64_t start = at->first * kTablePages;
      const uint64_t from = std::max(first, start) - start;
      const uint64_t until = std::min(last - start, kTablePages - 1) + 1;
      Settle(at->second, from, until, now);
      const bool goes =
          until - from == kTablePages && event.kind != Event::Kind::kDiscard;
      tables_ -= goes ? 1U : 0U;
      at = goes ? tables.erase(at) : std::next(at);
    }
    if (event.kind == Event::Kind::kExit) processes_.erase(event.process);
  }

  // Those pages of a huge page that have not been used by now never will be.
  void Settle(PageId key, uint64_t from, uint64_t until, Position now) {
    for (; key != kNoPage && from < until; ++from) {
      PageId& page = history_.huge_pages[key].pages[from];
      if (page != kNoPage) continue;
      page = static_cast<PageId>(first_stray_ + history_.strays++);
      history_.stray_ends.push_back({now, page});
    }
  }

  const EventLog& log_;
  bool has_huge_pages_;
  size_t first_stray_;
  absl::btree_map<ProcessId, Tables> processes_;
  uint64_t tables_ = 0;
  uint64_t cached_pages_ = 0;
  PageTableHistory history_;
};

}  // namespace

PageTableHistory PageTableHistory::Of(std::span<const Position> first_uses,
                                      const EventLog& log, bool has_huge_pages,
                                      size_t first_stray) {
  TableFollower follower(log, has_huge_pages, first_stray);
  std::span<const EventLog::Entry> entries = log.entries;
  std::span<const EventLog::RouteChange> changes = log.changes;
  Position now = 0;
  size_t pages = 0;
  // Routes begin in order, each with a new page or with a turn.
  for (uint32_t route = 0; route < log.routes.size(); ++route) {
    const PageId page = log.routes[route].page;
    const bool is_new_page = Index(page) == pages;
    if (is_new_page) {
      now = first_uses[pages++];
    } else {
      while (!changes.empty() && changes[0].route != RouteId{route})
        changes = changes.subspan(1);
      if (!changes.empty()) now = static_cast<Position>(changes[0].at);
    }
    for (; !entries.empty() && entries[0].at <= now;
         entries = entries.subspan(1))
      follower.Apply(entries[0]);
    follower.Begin(log.routes[route], is_new_page);
  }
  for (const EventLog::Entry& entry : entries) follower.Apply(entry);
  return std::move(follower).Finish();
}

}  // namespace pagesim
