#include "prefetch/page_directory.h"

#include <utility>

#include "base/status.h"
#include "base/text.h"

namespace pagesim {

PageDirectory::PageDirectory(const PredictorSetup& setup)
    : largest_page_(setup.largest_page),
      pages_(setup.pages.begin(), setup.pages.end()) {
  ids_.reserve(setup.pages.size());
  for (size_t index = setup.pages.size(); index-- > 0;) {
    if (setup.frees_pages) Add(setup.pages[index]);
    const auto page = static_cast<PageId>(index);
    const auto [entry, is_new] = ids_.try_emplace(setup.pages[index], page);
    if (!is_new) next_at_address_[page] = std::exchange(entry->second, page);
  }
  is_retired_.resize(pages_.size());
  most_pages_ = pages_.size() + kMostStrays;
}

void PageDirectory::Retire(PageId page) {
  is_retired_[Index(page)] = true;
  PageId& present = ids_.at(pages_[Index(page)]);
  while (is_retired_[Index(present)] && next_at_address_.contains(present))
    present = next_at_address_.at(present);
}

std::optional<PageAddress> PageDirectory::Beside(PageAddress address,
                                                 int64_t step) const {
  uint64_t number = 0;
  if (__builtin_add_overflow(Number(address.page), step, &number) ||
      (address.is_mapped() && number > Number(largest_page_)))
    return std::nullopt;
  return PageAddress{VirtualPage{number}, address.process, address.file};
}

PageId PageDirectory::Find(std::optional<PageAddress> address) const {
  if (!address) return kNoPage;
  const auto found = ids_.find(*address);
  return found == ids_.end() ? kNoPage : found->second;
}

absl::Status PageDirectory::AddRun(PageAddress address, int64_t step,
                                   size_t count) {
  for (auto next = Beside(address, step); next && count > 0;
       next = Beside(*next, step), --count)
    Add(*next);
  if (pages_.size() <= most_pages_) return absl::OkStatus();
  return Error("the predictor could name more than ", WithCommas(kMostStrays),
               " pages that the trace never touches, which is the limit");
}

void PageDirectory::Add(PageAddress address) {
  if (ids_.try_emplace(address, static_cast<PageId>(pages_.size())).second)
    pages_.push_back(address);
}

}  // namespace pagesim
