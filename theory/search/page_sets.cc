#include "theory/search/page_sets.h"

#include <algorithm>
#include <cmath>

#include "base/status.h"
#include "base/text.h"

namespace pagesim {

double PageSets::Entries(size_t pages, uint64_t frames) {
  if (frames >= pages) return 0;
  auto entries = static_cast<double>(pages);
  const uint64_t chosen = std::min(frames - 1, pages - (frames - 1));
  for (uint64_t i = 0; i < chosen && std::isfinite(entries); ++i)
    entries *= static_cast<double>(pages - i) / static_cast<double>(i + 1);
  return std::round(entries);
}

absl::Status PageSets::CheckSize(size_t pages, uint64_t frames,
                                 uint64_t search_steps) {
  constexpr uint64_t kMostEntries = 100'000'000;
  const double entries = Entries(pages, frames);
  if (entries <= static_cast<double>(std::min(search_steps, kMostEntries)))
    return absl::OkStatus();
  return Error(
      "there are too many ways to fill ", Counted(frames, "frame"), " with ",
      Counted(pages, "page"), " to go through them all; use fewer of either",
      entries <= kMostEntries ? absl::StrCat(", or give --search-steps ",
                                             static_cast<uint64_t>(entries))
                              : "");
}

PageSets::PageSets(size_t pages, size_t frames)
    : pages_(pages), frames_(frames), binomials_((pages + 1) * (frames + 1)) {
  for (size_t n = 0; n <= pages; ++n) {
    uint32_t* const row = &binomials_[n * (frames + 1)];
    row[0] = 1;
    for (size_t r = 1; n > 0 && r <= frames; ++r)
      row[r] = (row - (frames + 1))[r - 1] + (row - (frames + 1))[r];
  }
  const uint32_t sets = binomials_.back();
  with_.resize(binomials_[binomials_.size() - 2] * pages);
  std::vector<PageId> members;
  while (members.size() < frames)
    members.push_back(static_cast<PageId>(members.size()));
  // The sets come in the order of their ranks.
  for (uint32_t set = 0; set < sets; ++set) {
    for (size_t place = 0; place < frames; ++place) {
      members_.push_back(members[place]);
      without_.push_back(static_cast<uint32_t>(Rank(members, place)));
      with_[without_.back() * pages + Index(members[place])] = set;
    }
    size_t place = 0;
    for (; place + 1 < frames &&
           Index(members[place]) + 1 == Index(members[place + 1]);
         ++place)
      members[place] = static_cast<PageId>(place);
    members[place] = static_cast<PageId>(Index(members[place]) + 1);
  }
}

size_t PageSets::NumberOf(std::vector<PageId> members) const {
  std::ranges::sort(members);
  return Rank(members, frames_);
}

// The combinatorial number system.
size_t PageSets::Rank(std::span<const PageId> sorted,
                      size_t skipped_place) const {
  size_t rank = 0;
  for (size_t place = 0, chosen = 0; place < sorted.size(); ++place) {
    if (place != skipped_place)
      rank += binomials_[Index(sorted[place]) * (frames_ + 1) + ++chosen];
  }
  return rank;
}

}  // namespace pagesim
