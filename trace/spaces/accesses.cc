// How AddressSpaces turns an access into references.

#include <bit>

#include "base/status.h"
#include "trace/spaces/address_spaces.h"

namespace pagesim {

std::optional<Region> AddressSpaces::Space::RegionAt(uint64_t page) const {
  if (page > UINT64_MAX >> page_shift) return std::nullopt;
  const uint64_t first = page << page_shift;
  return regions.Overlapping(first, first + ((uint64_t{1} << page_shift) - 1));
}

AddressSpaces::Space& AddressSpaces::SpaceOf(ProcessId process) {
  if (Index(process) >= spaces_.size()) spaces_.resize(Index(process) + 1);
  return spaces_[Index(process)];
}

absl::StatusOr<size_t> AddressSpaces::Translate(
    std::span<const Access> accesses, Reference* references) {
  // A contiguous heap then fits without collisions.
  if (recent_.size() < 2 * lives_.living())
    recent_ = std::vector<Recent>(std::bit_ceil(2 * lives_.living()));
  next_reference_ = references;
  while (true) {
    const size_t known = TranslateRecent(accesses, next_reference_);
    next_reference_ += known;
    lives_.Pass(known);
    if (known == accesses.size()) break;
    Resolve(accesses[known]);
    accesses = accesses.subspan(known + 1);
  }
  PAGESIM_RETURN_IF_ERROR(lives_.CheckLimits());
  return static_cast<size_t>(next_reference_ - references);
}

// A function of its own, so that all of its variables stay in registers.
[[gnu::noinline]] size_t AddressSpaces::TranslateRecent(
    std::span<const Access> accesses, Reference* references) const {
  const Recent* const recents = recent_.data();
  const size_t mask = recent_.size() - 1;
  size_t count = 0;
  for (const Access& access : accesses) {
    const Recent& recent = recents[Hash(access.page, access.process) & mask];
    if (recent.page != access.page || recent.process != access.process ||
        access.is_write > recent.widest.is_write() || access.is_call())
        [[unlikely]]
      break;
    references[count++] = Reference(recent.widest.page(), access.is_write);
  }
  return count;
}

[[gnu::noinline]] void AddressSpaces::Resolve(Access access) {
  if (access.is_call()) return ResolveCall(access);
  const std::optional<Region> region =
      SpaceOf(access.process).RegionAt(Number(access.page));
  if (!region) return LogFinding(Event::Kind::kStrayAccess, access);
  const bool is_refused = access.is_write && !region->is_writable;
  if (is_refused) {
    LogFinding(Event::Kind::kRefusedWrite, access);
    access.is_write = false;
  }
  shares_pages_ ? ResolveShared(access, *region, is_refused)
                : ResolveUnshared(access, *region);
}

void AddressSpaces::ResolveUnshared(const Access& access,
                                    const Region& region) {
  const PrivatePages& pages = SpaceOf(access.process).pages;
  PageId page = pages.At(Number(access.page));
  if (page == kNoPage) {
    page = BeginPrivate(access.address(), region.backing);
  } else if (pages.HasMoved(page)) {
    if (recent_moved_.size() == recent_.size()) ForgetRecentMoved();
    recent_moved_.push_back(access.address());
  }
  RecentFor(access.page, access.process) = {
      access.page, access.process, Reference(page, region.is_writable)};
  Emit(Reference(page, access.is_write));
}

void AddressSpaces::ResolveShared(const Access& access, const Region& region,
                                  bool was_refused) {
  Space& space = SpaceOf(access.process);
  const uint64_t place = Number(access.page);
  const auto [mapping, is_first_use] =
      space.routes.try_emplace(place, kNoRoute);
  RouteId& route = mapping->second;
  if (route == kNoRoute) {
    const PageId page = PageToMap(access, region);
    if (page == kNoPage) {
      if (is_first_use || was_refused)
        LogFinding(Event::Kind::kZeroRead, access);
      --surplus_;
      return;
    }
    route = MapPage(page, access.address(), region);
  }

  PageId page = lives_[route].page;
  bool is_cached = cache_.Has(page);
  bool write_copies = region.backing != Backing::kFile &&
                      (is_cached || lives_.HoldersOf(page) > 1);
  if (access.is_write && write_copies) {
    LogFinding(Event::Kind::kCopy, access);
    Emit(route, /*is_write=*/false);
    ++surplus_;
    EndRoute(route, /*page_lives_on=*/true);
    if (!is_cached) --lives_.HoldersOf(page);
    space.pages.Sweep(place, place, [](auto /*entry*/) { return true; });
    page = BeginPrivate(access.address(), Backing::kCopy);
    route = MapPage(page, access.address(), region);
    is_cached = write_copies = false;
  }
  if (access.is_write && is_cached) cache_.MarkWritten(page);
  Emit(route, access.is_write);
  const bool takes_writes =
      is_cached ? access.is_write : region.is_writable && !write_copies;
  RecentFor(access.page, access.process) = {access.page, access.process,
                                            Reference(page, takes_writes)};
}

void AddressSpaces::ResolveCall(const Access& access) {
  const PageAddress address = access.address();
  const PageId page =
      cache_.FindOrBegin(address.file, Number(address.page), address, lives_);
  const auto [entry, is_new] =
      routes_of_calls_.try_emplace({page, access.process, access.overwrites()});
  if (is_new)
    entry->second = lives_.AddRoute({address, page, access.overwrites()});
  if (access.is_write) cache_.MarkWritten(page);
  Emit(entry->second, access.is_write);
}

PageId AddressSpaces::PageToMap(const Access& access, const Region& region) {
  const Space& space = SpaceOf(access.process);
  const uint64_t place = Number(access.page);
  if (const PageId page = space.pages.At(place); page != kNoPage) return page;
  if (region.file != kNoFile) {
    const uint64_t offset =
        region.Within(place << space.page_shift, UINT64_MAX).offset;
    return cache_.FindOrBegin(region.file, offset >> space.page_shift,
                              access.address(), lives_);
  }
  return region.reads_zeros && !access.is_write
             ? kNoPage
             : BeginPrivate(access.address(), region.backing);
}

PageId AddressSpaces::BeginPrivate(PageAddress address, Backing backing) {
  const PageId page = lives_.Begin(address, backing);
  lives_.HoldersOf(page) = 1;
  SpaceOf(address.process).pages.Insert({Number(address.page), page});
  return page;
}

RouteId AddressSpaces::MapPage(PageId page, PageAddress address,
                               const Region& region) {
  const int shift = SpaceOf(address.process).page_shift;
  Surroundings around = {
      .first_page = region.first >> shift,
      .last_page = region.last >> shift,
      .is_code = region.is_executable,
      .takes_huge_pages =
          region.is_anonymous() && !region.is_stack && !region.shuns_huge_pages,
      .writes_to_file = region.backing == Backing::kFile && region.is_writable};
  if (cache_.Has(page)) {
    std::tie(around.file, around.page_in_file) = cache_.PlaceOf(page);
    ++lives_.HoldersOf(page);
  }
  const RouteId route = lives_.AddRoute({address, page, false, around});
  lives_.SetLocked(route, region.is_locked);
  return route;
}

void AddressSpaces::Emit(RouteId route, bool is_write) {
  const PageId page = lives_[route].page;
  if (lives_.CurrentRoute(page) != route) ForgetCurrentRoute(page);
  lives_.Take(route);
  Emit(Reference(page, is_write));
}

void AddressSpaces::Emit(Reference reference) {
  *next_reference_++ = reference;
  lives_.Pass(1);
}

void AddressSpaces::LogFinding(Event::Kind kind, const Access& access) {
  lives_.Log({.kind = kind,
              .process = access.process,
              .first = Number(access.page),
              .last = Number(access.page),
              .is_writable = access.is_write,
              .shares_pages = shares_pages_});
}

void AddressSpaces::ForgetCurrentRoute(PageId page) {
  const RouteId route = lives_.CurrentRoute(page);
  if (route == kNoRoute) return;
  const PageAddress& address = lives_[route].address;
  if (address.is_mapped()) ForgetRecent(Number(address.page), address.process);
}

void AddressSpaces::ForgetRecentMoved() {
  for (const PageAddress& address : recent_moved_)
    ForgetRecent(Number(address.page), address.process);
  recent_moved_.clear();
}

}  // namespace pagesim
