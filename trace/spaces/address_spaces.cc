#include "trace/spaces/address_spaces.h"

#include <algorithm>
#include <bit>

#include "base/status.h"
#include "base/text.h"
#include "trace/limits.h"

namespace pagesim {

std::optional<RegionMap::Region> AddressSpaces::Space::RegionAt(
    uint64_t page) const {
  if (page > UINT64_MAX >> page_shift) return std::nullopt;
  const uint64_t first = page << page_shift;
  return regions.Overlapping(first, first + ((uint64_t{1} << page_shift) - 1));
}

AddressSpaces::Space& AddressSpaces::SpaceOf(ProcessId process) {
  if (Index(process) >= spaces_.size()) spaces_.resize(Index(process) + 1);
  return spaces_[Index(process)];
}

absl::Status AddressSpaces::CheckLimits() const {
  if (pages_.size() > kMostPages)
    return Error("the trace has more than ", WithCommas(kMostPages),
                 " pages, which is the limit; an address that is mapped again "
                 "counts again, unless you give --no-events");
  if (log_.entries.size() > kMostEvents)
    return Error("the trace has more than ", WithCommas(kMostEvents),
                 " events and violations, which is the limit; --no-events "
                 "leaves them out");
  return absl::OkStatus();
}

// Accesses.

absl::StatusOr<size_t> AddressSpaces::Translate(
    std::span<const Access> accesses, Reference* references) {
  // A contiguous heap then fits without collisions.
  if (recent_.size() < 2 * live_pages_)
    recent_ = std::vector<Recent>(std::bit_ceil(2 * live_pages_));
  const Position start = now_;
  while (true) {
    const size_t known = TranslateRecent(accesses, references + (now_ - start));
    now_ += known;
    if (known == accesses.size()) break;
    if (const std::optional<Reference> reference = Resolve(accesses[known]))
      references[now_++ - start] = *reference;
    accesses = accesses.subspan(known + 1);
  }
  PAGESIM_RETURN_IF_ERROR(CheckLimits());
  return now_ - start;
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
        access.is_write > recent.widest.is_write()) [[unlikely]]
      break;
    references[count++] = Reference(recent.widest.page(), access.is_write);
  }
  return count;
}

[[gnu::noinline]] std::optional<Reference> AddressSpaces::Resolve(
    const Access& access) {
  Space& space = SpaceOf(access.process);
  const uint64_t page = Number(access.page);
  const std::optional<RegionMap::Region> region = space.RegionAt(page);
  if (!region || (access.is_write && !region->is_writable)) {
    Log({.kind =
             region ? Event::Kind::kRefusedWrite : Event::Kind::kStrayAccess,
         .process = access.process,
         .first = page,
         .last = page,
         .is_writable = access.is_write});
    if (!region) return std::nullopt;
  }
  PageId id = space.moved.At(page);
  if (id != kNoPage) {
    if (recent_moved_.size() == recent_.size()) ForgetRecentMoved();
    recent_moved_.push_back({access.page, access.process});
  } else {
    id = space.unmoved.try_emplace(page, static_cast<PageId>(pages_.size()))
             .first->second;
  }
  if (Index(id) == pages_.size()) {
    pages_.push_back({access.page, access.process});
    log_.backings.push_back(region->backing);
    log_.most_live_pages = std::max(log_.most_live_pages, ++live_pages_);
  }
  RecentFor(access.page, access.process) = {access.page, access.process,
                                            Reference(id, region->is_writable)};
  return Reference(id, access.is_write && region->is_writable);
}

void AddressSpaces::ForgetRecentMoved() {
  for (const auto [page, process] : recent_moved_)
    RecentFor(page, process) = {};
  recent_moved_.clear();
}

// Events.

absl::Status AddressSpaces::Apply(const Event& event) {
  switch (event.kind) {
    case Event::Kind::kMap:
      Map(event);
      break;
    case Event::Kind::kProtect:
      Protect(event);
      break;
    case Event::Kind::kUnmap:
    case Event::Kind::kExit:
      Unmap(event);
      break;
    case Event::Kind::kDiscard:
      Discard(event);
      break;
    case Event::Kind::kMove:
      Move(event);
      break;
    case Event::Kind::kStrayAccess:
    case Event::Kind::kRefusedWrite:
      Log(event);
      break;
  }
  return CheckLimits();
}

void AddressSpaces::Log(const Event& event) {
  log_.entries.push_back({event, now_, log_.pages.size(), log_.pages.size()});
}

template <typename Leaves>
void AddressSpaces::Sweep(const Event& event, Leaves leaves) {
  Space& space = SpaceOf(event.process);
  const auto goes = [&](const MovedPages::Entry& entry) {
    RecentFor(VirtualPage{entry.first}, event.process) = {};
    return leaves(entry.first);
  };
  std::vector<MovedPages::Entry> gone;
  for (auto at = space.unmoved.lower_bound(event.first_page());
       at != space.unmoved.end() && at->first <= event.last_page();) {
    if (goes(*at)) {
      gone.emplace_back(*at);
      at = space.unmoved.erase(at);
    } else {
      ++at;
    }
  }
  const size_t unmoved = gone.size();
  for (const auto& entry :
       space.moved.Take(event.first_page(), event.last_page())) {
    if (goes(entry)) {
      gone.push_back(entry);
    } else {
      space.moved.Insert(entry);
    }
  }
  if (gone.size() > unmoved) std::ranges::sort(gone);
  for (const auto& [place, page] : gone) log_.pages.push_back(page);
  live_pages_ -= gone.size();
  log_.entries.back().pages_end = log_.pages.size();
}

void AddressSpaces::Map(const Event& event) {
  SpaceOf(event.process).page_shift = event.page_shift;
  Unmap(event);
  SpaceOf(event.process)
      .regions.Add({event.first, event.last, event.backing, event.is_writable});
}

void AddressSpaces::Protect(const Event& event) {
  Log(event);
  RegionMap& regions = SpaceOf(event.process).regions;
  for (RegionMap::Region part : regions.Cut(event.first, event.last)) {
    part.is_writable = event.is_writable;
    regions.Add(part);
  }
  Sweep(event, [](uint64_t /*page*/) { return false; });
}

void AddressSpaces::Unmap(const Event& event) {
  Log(event);
  Space& space = SpaceOf(event.process);
  space.regions.Cut(event.first, event.last);
  Sweep(event, [&](uint64_t page) { return !space.RegionAt(page); });
}

void AddressSpaces::Discard(const Event& event) {
  Log(event);
  const uint64_t offset_mask = (uint64_t{1} << event.page_shift) - 1;
  Sweep(event, [&](uint64_t page) {
    const uint64_t first = page << event.page_shift;
    return first >= event.first && first + offset_mask <= event.last;
  });
}

void AddressSpaces::Move(const Event& event) {
  Space& space = SpaceOf(event.process);
  const uint64_t distance = event.to - event.first;
  Event step = {Event::Kind::kUnmap, event.process, event.to,
                event.last + distance, event.page_shift};
  if (space.regions.Overlapping(step.first, step.last)) Unmap(step);
  const std::vector<RegionMap::Region> parts =
      space.regions.Cut(event.first, event.last);

  // Part of a large page cannot move, so the region gets new pages.
  const uint64_t offset_mask = (uint64_t{1} << event.page_shift) - 1;
  if (((event.first | (event.last + 1) | event.to) & offset_mask) != 0) {
    step.first = event.first;
    step.last = event.last;
    Unmap(step);
    for (const auto& [first, last, backing, is_writable] : parts)
      Map({Event::Kind::kMap, event.process, first + distance, last + distance,
           event.page_shift, is_writable, backing});
    return;
  }

  for (const auto& [first, last, backing, is_writable] : parts)
    space.regions.Add(
        {first + distance, last + distance, backing, is_writable});
  Log(event);
  for (auto at = space.unmoved.lower_bound(event.first_page());
       at != space.unmoved.end() && at->first <= event.last_page();
       at = space.unmoved.erase(at)) {
    RecentFor(VirtualPage{at->first}, event.process) = {};
    space.moved.Insert(*at);
    log_.pages.push_back(at->second);
  }
  ForgetRecentMoved();
  log_.entries.back().pages_end = log_.pages.size();
  log_.entries.back().moved =
      space.moved.Move(event.first_page(), event.last_page(),
                       event.MovedPage(event.first_page()));
}

}  // namespace pagesim
