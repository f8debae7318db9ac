#include "vm/linux/neighbourhood.h"

#include <algorithm>
#include <utility>

namespace pagesim {
namespace {

PageDirectory DirectoryOfHomes(const SharedReferences& shared) {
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
  const Arguments none;
  return PageDirectory({.references = {},
                        .pages = homes,
                        .lookahead = {},
                        .arguments = none,
                        .frees_pages = shared.events() != nullptr});
}

}  // namespace

Neighbourhood::Neighbourhood(const SharedReferences& shared,
                             const KernelModel& model)
    : own_pages_(shared.streams()[0].pages.size()),
      directory_(DirectoryOfHomes(shared)) {
  const SharedReferences::Stream& stream = shared.streams()[0];
  // A marker opens a window beyond its own, and advice can double both.
  AddStraysOfFiles(shared.file_pages(), 4 * model.read_ahead);
  const size_t in_directory = directory_.pages().size();
  if (!shared.routes().empty())
    tables_ = PageTableHistory::Of(stream.references, *shared.events(),
                                   model.has_huge_pages, in_directory);

  addresses_.assign(stream.pages.begin(), stream.pages.end());
  addresses_.resize(in_directory + tables_.strays, kNotMapped);
  backings_.assign(stream.backings.begin(), stream.backings.end());
  backings_.resize(addresses_.size(), Backing::kAnonymous);
  for (size_t page = own_pages_; page < in_directory; ++page) {
    if (!directory_.pages()[page].is_mapped())
      backings_[page] = Backing::kCached;
  }
  is_code_.resize(addresses_.size());
  for (const Route& route : shared.routes()) {
    if (route.region.is_code) is_code_[Index(route.page)] = true;
  }
}

void Neighbourhood::AddStraysOfFiles(std::span<const uint64_t> sizes,
                                     uint64_t reach) {
  std::vector<std::pair<FileId, uint64_t>> used;
  for (const PageAddress& home : directory_.pages().first(own_pages_)) {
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
      directory_.Add({VirtualPage{next}, {}, file});
  }
}

PageId Neighbourhood::Beside(PageId page, int64_t step) const {
  return directory_.Find(directory_.Beside(directory_[page], step));
}

void Neighbourhood::OnFree(PageId page) {
  if (Index(page) < own_pages_) directory_.Retire(page);
}

}  // namespace pagesim
