#include "vm/linux/neighbourhood.h"

#include <algorithm>
#include <numeric>
#include <tuple>
#include <utility>

#include "vm/shared_references.h"

namespace pagesim {
namespace {

std::tuple<FileId, ProcessId, uint64_t> OrderOf(const PageAddress& home) {
  return {home.file, home.process, Number(home.page)};
}

std::vector<PageAddress> HomesOfOwnPages(const SharedReferences& shared) {
  const std::span<const PageAddress> pages = shared.streams()[0].pages;
  std::vector<PageAddress> homes(pages.begin(), pages.end());
  for (const Route& route : shared.routes()) {
    if (route.region.file != kNoFile) {
      homes[Index(route.page)] = {
          VirtualPage{route.region.page_in_file}, {}, route.region.file};
    } else if (!route.address.is_mapped()) {
      homes[Index(route.page)] = {route.address.page, {}, route.address.file};
    }
  }
  return homes;
}

// Adds each page of a file that is within `reach` of one that is used.
void AddStraysOfFiles(std::span<const uint64_t> sizes, uint64_t reach,
                      std::vector<PageAddress>& homes) {
  std::vector<std::pair<FileId, uint64_t>> used;
  for (const PageAddress& home : homes) {
    if (!home.is_mapped()) used.emplace_back(home.file, Number(home.page));
  }
  std::ranges::sort(used);
  uint64_t next = 0;  // The pages of the file before this have been added.
  uint64_t size = 0;
  for (auto at = used.begin(); at != used.end(); ++at) {
    const auto [file, page] = *at;
    if (at == used.begin() || at[-1].first != file) {
      const uint64_t last_used =
          std::upper_bound(at, used.end(), std::pair(file, UINT64_MAX))[-1]
              .second;
      size = std::max(Index(file) <= sizes.size() ? sizes[Index(file) - 1] : 0,
                      last_used + 1);
      next = 0;
    }
    for (next = std::max(next, page - std::min(page, reach));
         next < std::min(page + reach, size); ++next)
      homes.push_back({VirtualPage{next}, {}, file});
  }
}

}  // namespace

Neighbourhood::Neighbourhood(const SharedReferences& shared,
                             const KernelModel& model)
    : read_ahead_(model.read_ahead), has_huge_pages_(model.has_huge_pages) {
  const SharedReferences::Stream& stream = shared.streams()[0];
  std::vector<PageAddress> homes = HomesOfOwnPages(shared);
  // A marker opens a window beyond its own, and advice can double both.
  AddStraysOfFiles(shared.file_pages(), 4 * model.read_ahead, homes);
  SortByHome(homes);
  if (!shared.routes().empty())
    tables_ = PageTableHistory::Of(shared.FirstUses(), *shared.events(),
                                   model.has_huge_pages, homes.size());

  addresses_.assign(stream.pages.begin(), stream.pages.end());
  addresses_.resize(homes.size() + tables_.strays, kNotMapped);
  backings_.assign(stream.backings.begin(), stream.backings.end());
  backings_.resize(stream.pages.size(), Backing::kAnonymous);
  backings_.resize(homes.size(), Backing::kCached);
  backings_.resize(addresses_.size(), Backing::kAnonymous);
  is_code_.resize(addresses_.size());
  for (const Route& route : shared.routes()) {
    if (route.region.is_code) is_code_[Index(route.page)] = true;
  }
}

void Neighbourhood::SortByHome(std::span<const PageAddress> homes) {
  std::vector<uint32_t> pages(homes.size());
  std::iota(pages.begin(), pages.end(), 0);
  std::ranges::stable_sort(pages, {},
                           [&](uint32_t page) { return OrderOf(homes[page]); });
  home_of_.resize(homes.size());
  next_at_home_.resize(homes.size(), kNoPage);
  for (size_t at = 0; at < pages.size(); ++at) {
    const uint32_t page = pages[at];
    if (at > 0 && homes[page] == homes_.back()) {
      next_at_home_[pages[at - 1]] = PageId{page};
    } else {
      homes_.push_back(homes[page]);
      first_at_home_.push_back(PageId{page});
    }
    home_of_[page] = static_cast<uint32_t>(homes_.size() - 1);
  }
}

PageId Neighbourhood::Residents::Beside(PageId page, int64_t step) const {
  const std::vector<PageAddress>& homes = pages_.homes_;
  const int64_t from = pages_.home_of_[Index(page)];
  PageAddress wanted = pages_.HomeOf(page);
  wanted.page = VirtualPage{Number(wanted.page) + static_cast<uint64_t>(step)};
  // It is that many homes away, or fewer if there are gaps on the way.
  const int64_t to = std::clamp<int64_t>(from + step, 0, std::ssize(homes) - 1);
  auto found = homes.begin() + to;
  if (*found != wanted)
    found = std::ranges::lower_bound(homes.begin() + std::min(from, to),
                                     homes.begin() + std::max(from, to),
                                     OrderOf(wanted), {}, OrderOf);
  return *found == wanted ? at_home_[static_cast<size_t>(found - homes.begin())]
                          : kNoPage;
}

void Neighbourhood::Residents::OnFree(PageId page) {
  if (Index(page) >= is_freed_.size()) return;
  is_freed_[Index(page)] = true;
  PageId& resident = at_home_[pages_.home_of_[Index(page)]];
  while (resident != kNoPage && is_freed_[Index(resident)])
    resident = pages_.next_at_home_[Index(resident)];
}

}  // namespace pagesim
