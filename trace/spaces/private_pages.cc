#include "trace/spaces/private_pages.h"

#include <algorithm>

namespace pagesim {

PageId PrivatePages::At(uint64_t place) const {
  const auto found = unmoved_.find(place);
  return found != unmoved_.end() ? found->second : moved_.At(place);
}

std::vector<PrivatePages::Entry> PrivatePages::SweepUnmoved(
    uint64_t first, uint64_t last, absl::FunctionRef<bool(Entry)> leaves) {
  std::vector<Entry> gone;
  for (auto at = unmoved_.lower_bound(first);
       at != unmoved_.end() && at->first <= last;) {
    if (leaves(*at)) {
      gone.emplace_back(*at);
      at = unmoved_.erase(at);
    } else {
      ++at;
    }
  }
  return gone;
}

std::vector<PrivatePages::Entry> PrivatePages::Sweep(
    uint64_t first, uint64_t last, absl::FunctionRef<bool(Entry)> leaves) {
  std::vector<Entry> gone = SweepUnmoved(first, last, leaves);
  const size_t unmoved = gone.size();
  for (const Entry& entry : moved_.Take(first, last)) {
    if (leaves(entry)) {
      gone.push_back(entry);
    } else {
      moved_.Insert(entry);
    }
  }
  if (gone.size() > unmoved) std::ranges::sort(gone);
  return gone;
}

size_t PrivatePages::Move(uint64_t first, uint64_t last, uint64_t to,
                          absl::FunctionRef<void(Entry)> on_first_move) {
  for (const Entry& entry :
       SweepUnmoved(first, last, [](Entry /*entry*/) { return true; })) {
    on_first_move(entry);
    moved_.Insert(entry);
  }
  return moved_.Move(first, last, to);
}

}  // namespace pagesim
