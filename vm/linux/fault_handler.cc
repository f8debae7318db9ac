#include "vm/linux/fault_handler.h"

#include <algorithm>

namespace pagesim {
namespace {

FileId FileOf(const Route& route) {
  return route.address.is_mapped() ? route.region.file : route.address.file;
}

}  // namespace

FaultHandler::FaultHandler(const KernelModel& model, uint64_t limit,
                           const KernelSetup& setup,
                           const CurrentRoutes& routes, Memory& memory,
                           Window& window, Host& kernel)
    : model_(model),
      limit_(limit),
      all_routes_(setup.routes),
      routes_(routes),
      pages_(*setup.neighbourhood),
      frames_(memory.frames),
      window_(window),
      kernel_(kernel),
      residents_(pages_),
      flusher_(limit, setup.pages, pages_.backings()),
      mappings_(setup.addresses.begin(), setup.addresses.end()),
      is_marked_(setup.pages) {
  memory.listeners.push_back(&flusher_);
  for (const Route& route : all_routes_) {
    const ProcessId process = route.address.process;
    if (FileOf(route) != kNoFile)
      readers_.try_emplace({process, FileOf(route)},
                           Reader{FileReadAhead(model.read_ahead)});
    swappers_.try_emplace({process, route.region.first_page});
  }
  // Without routes, a process is one region.
  for (uint32_t process = 0,
                end = static_cast<uint32_t>(ProcessesOf(setup.addresses));
       process < end; ++process)
    swappers_.try_emplace({ProcessId{process}, 0});
}

// Hearing from the kernel.

void FaultHandler::Before(PageId page) {
  const RouteId route = routes_.Of(page);
  const bool is_new_route = route != kNoRoute && Index(route) >= routes_begun_;
  if (is_new_route) routes_begun_ = Index(route) + 1;
  const PageAddress before =
      std::exchange(mappings_[Index(page)], routes_.addresses()[Index(page)]);
  was_absent_ = !IsResident(page);
  was_mapped_ = !was_absent_ && before.is_mapped() &&
                (!is_new_route || before == mappings_[Index(page)]);
  if (was_absent_) {
    is_marked_[Index(page)] = false;
  } else if (before != mappings_[Index(page)]) {
    kernel_.TellPolicy(frames_.FrameOf(page), PageChange::kTurned);
  }
}

void FaultHandler::After(Reference reference) {
  const PageId page = reference.page();
  const Route* const route = routes_.Of(page) == kNoRoute
                                 ? nullptr
                                 : &all_routes_[Index(routes_.Of(page))];
  if (MustStay(page)) window_.Pin(page, true);
  if (route != nullptr && !route->address.is_mapped()) {
    OnCall(reference, *route);
  } else if (route == nullptr || route->region.file == kNoFile ||
             pages_.backings()[Index(page)] != Backing::kCached) {
    OnAnonymousFault(page, route);
  } else if (!was_mapped_) {
    OnFileFault(*route);
  }
  if (route != nullptr) WatchForWrites(*route);
  counts_.most_pinned_pages =
      std::max<uint64_t>(counts_.most_pinned_pages, window_.pinned_pages());
  // No frame is left even for the next instruction.
  counts_.is_killed |= window_.pinned_pages() >= limit_;
}

void FaultHandler::OnTurn(PageId page, RouteId route) {
  AskForStep(page);
  if (route != kNoRoute) return;
  mappings_[Index(page)] = kNotMapped;
  if (IsResident(page))
    kernel_.TellPolicy(frames_.FrameOf(page), PageChange::kUnmapped);
}

void FaultHandler::OnFree(PageId page) {
  window_.Pin(page, false);
  residents_.OnFree(page);
}

// Linux protects the page again, so that the next write is a fault.
void FaultHandler::OnClean(PageId page) {
  flusher_.OnClean(page);
  AskForStep(page);
}

bool FaultHandler::MustStay(PageId page) const {
  return !model_.has_swap && !IsReadFromFile(pages_.backings()[Index(page)]);
}

void FaultHandler::Apply(const Event& event) {
  const auto found = readers_.find(std::pair(event.process, event.file));
  if (found == readers_.end()) return;
  Reader& reader = found->second;
  if (event.kind == Event::Kind::kWillRead) {
    reader.call_first = event.first_page();
    reader.call_last = event.last_page();
  } else if (event.kind == Event::Kind::kAdvise) {
    reader.read_ahead.Advise(event.to == Index(Event::Advice::kRandom),
                             event.to == Index(Event::Advice::kSequential));
  }
}

// Files.

// filemap_get_pages. A write reads no more than its own page.
void FaultHandler::OnCall(Reference reference, const Route& route) {
  const PageId page = reference.page();
  const bool is_on_disk = pages_.backings()[Index(page)] == Backing::kCached;
  if (was_absent_ && !route.overwrites &&
      (is_on_disk || frames_.FlagsOfPage(page).Has(PageFlags::kHasSwapSlot)))
    ++counts_.waiting_calls;
  AskForStep(page);
  if (reference.is_write() || !is_on_disk) return;

  Reader& reader = readers_.at({route.address.process, route.address.file});
  const uint64_t index = Number(route.address.page);
  const bool is_in_call =
      reader.call_first <= index && index <= reader.call_last;
  const uint64_t request = is_in_call ? reader.call_last - index + 1 : 1;
  if (request == 1) reader.call_first = reader.call_last = 0;
  const auto is_cached = [&](uint64_t at) {
    return IsResident(InFileOf(page, at));
  };
  if (was_absent_)
    Read(page, reader.read_ahead.OnReadMiss(index, request, is_cached));
  if (TakeMarker(page))
    Read(page, reader.read_ahead.OnMarker(index, request, is_cached));
  reader.read_ahead.OnRead(index);
}

// do_read_fault and filemap_fault.
void FaultHandler::OnFileFault(const Route& route) {
  const PageId page = route.page;
  FileReadAhead& read_ahead =
      readers_.at({route.address.process, route.region.file}).read_ahead;
  const uint64_t index = route.region.page_in_file;
  const auto is_cached = [&](uint64_t at) {
    return IsResident(InFileOf(page, at));
  };
  if (was_absent_) {
    ++counts_.major_faults;
    Read(page, read_ahead.OnMajorFault(index, is_cached));
    MapAround(route);
    return;
  }
  // What the marker starts to read has not arrived by the end of this fault.
  MapAround(route);
  if (model_.fault_around <= 1) read_ahead.OnMappedHits(1);
  if (!read_ahead.is_random() && TakeMarker(page))
    Read(page, read_ahead.OnMarker(index, read_ahead.most(), is_cached));
}

// do_fault_around. It passes over a marker, so that its use is still a fault.
void FaultHandler::MapAround(const Route& route) {
  const uint64_t width = model_.fault_around;
  if (width <= 1) return;
  const uint64_t place = Number(route.address.page);
  const uint64_t first =
      std::max(place / width * width, route.region.first_page);
  const uint64_t last = std::min({first + (width - 1), route.region.last_page,
                                  place | (kPagesInHugePage - 1)});
  uint64_t found = 0;
  for (uint64_t at = first; at - first < width && at <= last; ++at) {
    const PageId page =
        residents_.Beside(route.page, static_cast<int64_t>(at - place));
    if (!IsResident(page) || is_marked_[Index(page)]) continue;
    // Finding a page that thrashes is no sign that reading around helps.
    found += kernel_.IsInWorkingSet(frames_.FrameOf(page)) ? 0U : 1U;
    if (!mappings_[Index(page)].is_mapped())
      MapAndMarkAccessed(page, {VirtualPage{at}, route.address.process});
  }
  readers_.at({route.address.process, route.region.file})
      .read_ahead.OnMappedHits(found);
}

// balance_dirty_pages.
void FaultHandler::WatchForWrites(const Route& route) {
  const PageId page = route.page;
  if (pages_.backings()[Index(page)] != Backing::kCached || !IsResident(page))
    return;
  if (frames_.FlagsOfPage(page).Has(PageFlags::kDirty)) {
    flusher_.OnDirty(page, [&](PageId oldest) { kernel_.Sync(oldest); });
  } else if (route.region.writes_to_file) {
    AskForStep(page);
  }
}

void FaultHandler::Read(PageId page, FileReadAhead::Pages wanted) {
  for (uint64_t at = wanted.first; at < wanted.first + wanted.count; ++at) {
    const PageId other = InFileOf(page, at);
    if (other == page) {
      is_marked_[Index(page)] = was_absent_ && at == wanted.marker;
    } else if (other != kNoPage && !IsResident(other)) {
      LoadUnmapped(other, at == wanted.marker);
    }
  }
}

PageId FaultHandler::InFileOf(PageId page, uint64_t index) const {
  return residents_.Beside(
      page, static_cast<int64_t>(index - Number(pages_.HomeOf(page).page)));
}

// Anonymous memory.

void FaultHandler::OnAnonymousFault(PageId page, const Route* route) {
  const PageAddress address = mappings_[Index(page)];
  SwapReadAhead& state = swappers_.at(
      {address.process, route != nullptr ? route->region.first_page : 0});
  const Backing backing = pages_.backings()[Index(page)];
  if (!was_absent_) {
    if (TakeMarker(page)) state.OnHit(Number(address.page));
  } else if (!IsWrittenToFile(backing) &&
             frames_.FlagsOfPage(page).Has(PageFlags::kHasSwapSlot)) {
    ++counts_.major_faults;
    SwapInAround(page, route, state);
  } else if (IsReadFromFile(backing)) {
    ++counts_.major_faults;
  } else if (const auto huge = pages_.tables().huge_pages.find(page);
             huge != pages_.tables().huge_pages.end() &&
             !frames_.FlagsOfPage(page).Has(PageFlags::kWasEvicted)) {
    FillHugePage(page, huge->second);
  }
}

// swap_vma_readahead. It stays within the region and the page table.
void FaultHandler::SwapInAround(PageId page, const Route* route,
                                SwapReadAhead& state) {
  const uint64_t place = Number(mappings_[Index(page)].page);
  const uint64_t in_table = place % kPagesInHugePage;
  auto [before, after] = state.OnMajorFault(place, model_.swap_read_ahead);
  before =
      std::min({before, in_table,
                route != nullptr ? place - route->region.first_page : place});
  after = std::min(after, kPagesInHugePage - 1 - in_table);
  for (auto step = -static_cast<int64_t>(before);
       std::cmp_less_equal(step, after); ++step) {
    const PageId other = residents_.Beside(page, step);
    if (step != 0 && other != kNoPage && !IsResident(other) &&
        frames_.FlagsOfPage(other).Has(PageFlags::kHasSwapSlot) &&
        !IsWrittenToFile(pages_.backings()[Index(other)]))
      LoadUnmapped(other, /*is_marked=*/true);
  }
}

// By default Linux reclaims nothing to get a huge page.
void FaultHandler::FillHugePage(PageId page,
                                const PageTableHistory::HugePage& huge) {
  if (frames_.free() < huge.pages.size() - 1) return;
  ++counts_.huge_pages;
  PageAddress address = huge.first;
  for (const PageId part : huge.pages) {
    if (!IsResident(part)) {
      mappings_[Index(part)] = address;
      kernel_.LoadAhead(part);
      if (MustStay(part)) window_.Pin(part, true);
    }
    if (part != page) {
      frames_.FlagsOf(frames_.FrameOf(part)).MarkUsed(/*is_write=*/true);
      kernel_.TellPolicy(frames_.FrameOf(part), PageChange::kJoinsHugePage);
    }
    address.page = VirtualPage{Number(address.page) + 1};
  }
}

// Single pages.

bool FaultHandler::TakeMarker(PageId page) {
  const bool was_marked = is_marked_[Index(page)];
  is_marked_[Index(page)] = false;
  return was_marked;
}

void FaultHandler::LoadUnmapped(PageId page, bool is_marked) {
  if (frames_.full() && window_.follows_memory() && window_.CoversMemory())
    return;
  mappings_[Index(page)] = kNotMapped;
  is_marked_[Index(page)] = is_marked;
  kernel_.LoadAhead(page);
  AskForStep(page);
}

// x86 maps such a page with its accessed bit set.
void FaultHandler::MapAndMarkAccessed(PageId page, PageAddress address) {
  const FrameId frame = frames_.FrameOf(page);
  mappings_[Index(page)] = address;
  frames_.FlagsOf(frame).Set(PageFlags::kAccessed);
  kernel_.TellPolicy(frame, PageChange::kTurned);
}

void FaultHandler::AskForStep(PageId page) {
  if (IsResident(page))
    frames_.FlagsOf(frames_.FrameOf(page)).Set(PageFlags::kUnusedPrefetch);
}

}  // namespace pagesim
