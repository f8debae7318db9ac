// What each event does to AddressSpaces.

#include <algorithm>

#include "trace/spaces/address_spaces.h"

namespace pagesim {
namespace {

bool NoPage(uint64_t /*page*/) { return false; }
bool EveryPage(uint64_t /*page*/) { return true; }

// `like`, turned into the event that maps a region.
Event MapOf(const Region& region, Event like) {
  like.kind = Event::Kind::kMap;
  like.first = region.first;
  like.last = region.last;
  like.is_writable = region.is_writable;
  like.backing = region.backing;
  like.file = region.file;
  like.to = region.file != kNoFile ? region.offset : 0;
  like.reads_zeros = region.reads_zeros;
  like.is_executable = region.is_executable;
  like.is_stack = region.is_stack;
  like.shuns_huge_pages = region.shuns_huge_pages;
  return like;
}

Event UnmapOf(ProcessId process, uint64_t first, uint64_t last,
              const Event& like) {
  return {.kind = Event::Kind::kUnmap,
          .process = process,
          .first = first,
          .last = last,
          .page_shift = like.page_shift,
          .shares_pages = like.shares_pages};
}

}  // namespace

absl::Status AddressSpaces::Apply(const Event& event) {
  using enum Event::Kind;
  if (lives_.log().empty()) shares_pages_ = event.shares_pages;
  // The other four may stand for several entries.
  if (event.kind != kGrow && event.kind != kMove && event.kind != kFork &&
      event.kind != kAdvise)
    lives_.Log(event);
  switch (event.kind) {
    case kMap:
      Map(event);
      break;
    case kGrow:
      Grow(event);
      break;
    case kProtect:
      Protect(event);
      break;
    case kLock:
    case kUnlock:
      Lock(event);
      break;
    case kUnmap:
    case kExit:
      Unmap(event);
      break;
    case kDiscard:
      Sweep(event, [&](uint64_t page) { return event.CoversWhole(page); });
      break;
    case kFreeLazily:
      FreeLazily(event);
      break;
    case kMove:
      Move(event);
      break;
    case kFork:
      Fork(event);
      break;
    case kSync:
      Sync(event);
      break;
    case kPunch:
      Punch(event);
      break;
    case kUncache:
      Uncache(event);
      break;
    case kDelete:
      FreeCached(cache_.Delete(event.file));
      break;
    case kAdvise:
      for (const Event& on_file : OnFiles(event)) lives_.Log(on_file);
      break;
    case kTmpfs:
      cache_.KeepInMemory(event.file);
      break;
    default:
      break;
  }
  return lives_.CheckLimits();
}

// Address spaces.

void AddressSpaces::EndRoute(RouteId route, bool page_lives_on) {
  const PageId page = lives_[route].page;
  if (cache_.Has(page)) --lives_.HoldersOf(page);
  lives_.EndRoute(route, page_lives_on);
}

void AddressSpaces::SweepRoutes(const Event& event, PageTest leaves,
                                bool keeps_pages) {
  auto& routes = SpaceOf(event.process).routes;
  for (auto at = routes.lower_bound(event.first_page());
       at != routes.end() && at->first <= event.last_page();) {
    ForgetRecent(at->first, event.process);
    if (!leaves(at->first)) {
      ++at;
      continue;
    }
    if (const RouteId route = at->second; route != kNoRoute) {
      const PageId page = lives_[route].page;
      EndRoute(route,
               keeps_pages || cache_.Has(page) || lives_.HoldersOf(page) > 1);
    }
    at = routes.erase(at);
  }
}

void AddressSpaces::Sweep(const Event& event, PageTest leaves) {
  SweepRoutes(event, leaves, /*keeps_pages=*/false);
  const auto goes = [&](PrivatePages::Entry entry) {
    ForgetRecent(entry.first, event.process);
    return leaves(entry.first);
  };
  for (const auto& [place, page] :
       SpaceOf(event.process)
           .pages.Sweep(event.first_page(), event.last_page(), goes)) {
    if (--lives_.HoldersOf(page) == 0) lives_.Free(page);
  }
}

void AddressSpaces::Map(const Event& event) {
  Space& space = SpaceOf(event.process);
  space.page_shift = event.page_shift;
  const Region region = {event.first,       event.last,
                         event.backing,     event.is_writable,
                         event.file,        event.to,
                         event.reads_zeros, event.is_executable,
                         event.is_stack,    event.shuns_huge_pages};
  // A deleted file must not end because its last region is replaced by another.
  cache_.OnMap(region);
  Unmap(event);
  shares_pages_ ? space.regions.AddAndJoin(region) : space.regions.Add(region);
}

void AddressSpaces::Grow(const Event& event) {
  Region region = {event.first, event.last, Backing::kAnonymous, true};
  for (const Region& before :
       SpaceOf(event.process).regions.Within(event.first - 1, event.first - 1))
    region = before;
  region.offset += event.first - region.first;
  region.first = event.first;
  region.last = event.last;
  const Event map = MapOf(region, event);
  lives_.Log(map);
  Map(map);
}

void AddressSpaces::Protect(const Event& event) {
  RegionMap& regions = SpaceOf(event.process).regions;
  for (Region part : regions.Cut(event.first, event.last)) {
    part.is_writable = event.is_writable;
    part.is_executable = event.is_executable;
    shares_pages_ ? regions.AddAndJoin(part) : regions.Add(part);
  }
  shares_pages_ ? SweepRoutes(event, NoPage, /*keeps_pages=*/true)
                : Sweep(event, NoPage);
}

void AddressSpaces::Lock(const Event& event) {
  const bool is_locked = event.kind == Event::Kind::kLock;
  Space& space = SpaceOf(event.process);
  for (Region part : space.regions.Cut(event.first, event.last)) {
    part.is_locked = is_locked;
    space.regions.Add(part);
  }
  for (auto at = space.routes.lower_bound(event.first_page());
       at != space.routes.end() && at->first <= event.last_page(); ++at) {
    if (at->second != kNoRoute) lives_.SetLocked(at->second, is_locked);
  }
}

void AddressSpaces::Unmap(const Event& event) {
  Space& space = SpaceOf(event.process);
  const std::vector<Region> parts = space.regions.Cut(event.first, event.last);
  Sweep(event, [&](uint64_t page) { return !space.RegionAt(page); });
  for (const Region& part : parts) FreeCached(cache_.OnUnmap(part));
}

// Linux passes over a page that another process still shares.
void AddressSpaces::FreeLazily(const Event& event) {
  SpaceOf(event.process)
      .pages.Sweep(event.first_page(), event.last_page(),
                   [&](PrivatePages::Entry entry) {
                     if (event.CoversWhole(entry.first) &&
                         lives_.HoldersOf(entry.second) == 1)
                       lives_.List(entry.second);
                     return false;
                   });
}

void AddressSpaces::Move(const Event& event) {
  const auto unmap = [&](uint64_t first, uint64_t last) {
    Apply(UnmapOf(event.process, first, last, event)).IgnoreError();
  };
  Space& space = SpaceOf(event.process);
  const uint64_t distance = event.to - event.first;
  if (space.regions.Overlapping(event.to, event.last + distance))
    unmap(event.to, event.last + distance);
  std::vector<Region> parts = space.regions.Within(event.first, event.last);
  for (Region& part : parts) {
    part.first += distance;
    part.last += distance;
  }

  // Part of a large page cannot move, so the region gets new pages.
  const uint64_t offset_mask = (uint64_t{1} << event.page_shift) - 1;
  if (((event.first | (event.last + 1) | event.to) & offset_mask) != 0) {
    // Shared memory must not lose its last region on the way.
    if (!shares_pages_) unmap(event.first, event.last);
    for (const Region& part : parts) Apply(MapOf(part, event)).IgnoreError();
    if (shares_pages_) unmap(event.first, event.last);
    return;
  }

  space.regions.Cut(event.first, event.last);
  for (const Region& part : parts) space.regions.Add(part);
  lives_.Log(event);
  // At its new address a page gets a new route, once it is used there.
  SweepRoutes(event, EveryPage, /*keeps_pages=*/true);
  ForgetRecentMoved();
  lives_.log().entries.back().moved = space.pages.Move(
      event.first_page(), event.last_page(),
      event.MovedPage(event.first_page()), [&](PrivatePages::Entry entry) {
        ForgetRecent(entry.first, event.process);
        if (!shares_pages_) lives_.List(entry.second);
      });
}

void AddressSpaces::Fork(const Event& event) {
  if (event.child() == event.process) return;
  SpaceOf(std::max(event.process, event.child()));
  Space& parent = SpaceOf(event.process);
  Space& child = SpaceOf(event.child());
  if (child.regions.Overlapping(0, UINT64_MAX))
    Apply(UnmapOf(event.child(), 0, UINT64_MAX, event)).IgnoreError();
  lives_.Log(event);
  child.page_shift = parent.page_shift;
  for (Region region : parent.regions.Within(0, UINT64_MAX)) {
    region.is_locked = false;
    child.regions.Add(region);
    cache_.OnMap(region);
  }
  parent.pages.Sweep(0, UINT64_MAX, [&](PrivatePages::Entry entry) {
    // The parent's next write must find that the page is shared.
    ForgetRecent(entry.first, event.process);
    child.pages.Insert(entry);
    ++lives_.HoldersOf(entry.second);
    return false;
  });
}

// Files.

std::vector<Event> AddressSpaces::OnFiles(const Event& event) {
  if (event.file != kNoFile) return {event};
  std::vector<Event> events;
  for (const Region& part :
       SpaceOf(event.process).regions.Within(event.first, event.last)) {
    if (part.file == kNoFile ||
        (part.backing != Backing::kFile && event.kind != Event::Kind::kAdvise))
      continue;
    Event& on_file = events.emplace_back(event);
    on_file.file = part.file;
    on_file.first = part.offset;
    on_file.last = part.offset + (part.last - part.first);
  }
  return events;
}

void AddressSpaces::Sync(const Event& event) {
  for (const Event& range : OnFiles(event)) {
    for (const PageId page : cache_.TakeWritten(range.file, range.first_page(),
                                                range.last_page())) {
      // The next write through a mapping must mark it again.
      ForgetCurrentRoute(page);
      lives_.List(page);
    }
  }
}

void AddressSpaces::Punch(const Event& event) {
  for (const Event& range : OnFiles(event)) {
    FreeCached(cache_.Sweep(range.file, range.first_page(), range.last_page(),
                            [&](uint64_t index, PageId /*page*/) {
                              return range.CoversWhole(index);
                            }));
  }
}

void AddressSpaces::Uncache(const Event& event) {
  if (cache_.IsTmpfs(event.file)) return;
  FreeCached(cache_.Sweep(event.file, event.first_page(), event.last_page(),
                          [&](uint64_t index, PageId page) {
                            return event.CoversWhole(index) &&
                                   lives_.HoldersOf(page) == 0;
                          }));
}

// For pages that have just left the cache.
void AddressSpaces::FreeCached(std::span<const PageId> pages) {
  for (const PageId page : pages) {
    for (const RouteId route : lives_.MappingsOf(page)) {
      const PageAddress address = lives_[route].address;
      ForgetRecent(Number(address.page), address.process);
      SpaceOf(address.process).routes.erase(Number(address.page));
      lives_.EndRoute(route, /*page_lives_on=*/false);
    }
    lives_.Free(page);
  }
}

}  // namespace pagesim
