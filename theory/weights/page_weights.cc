#include "theory/weights/page_weights.h"

#include <algorithm>

#include "absl/strings/str_cat.h"
#include "base/text.h"

namespace pagesim {

void PageWeights::Add(PageAddress address, Weight weight) {
  const auto [entry, is_new] = firsts_.try_emplace(address, weight);
  if (weight.is_tentative) return;
  if (entry->second.is_tentative) entry->second = weight;
  changes_ += entry->second != weight ? 1U : 0U;
  empty_pages_ += is_new && weight.size == 0U ? 1U : 0U;
}

Weight PageWeights::Of(const PageAddress& address) const {
  const auto entry = firsts_.find(address);
  return entry != firsts_.end() ? entry->second : Weight{};
}

std::vector<uint64_t> PageWeights::SizesOf(const Trace& trace) const {
  std::vector<uint64_t> sizes;
  for (const PageAddress& address : trace.pages())
    sizes.push_back(std::max<uint64_t>(
        Of(address).size.value_or(trace.labels().page_size), 1));
  return sizes;
}

std::vector<double> PageWeights::CostsOf(const Trace& trace) const {
  std::vector<double> costs;
  for (const PageAddress& address : trace.pages())
    costs.push_back(Of(address).cost);
  return costs;
}

std::vector<std::string> PageWeights::Notes() const {
  std::vector<std::string> notes;
  if (changes_ > 0)
    notes.push_back(absl::StrCat("a page keeps its first size and cost; ",
                                 Counted(changes_, "reference"),
                                 " gave another"));
  if (empty_pages_ > 0)
    notes.push_back(absl::StrCat("a size of 0 counts as 1 byte, for ",
                                 Counted(empty_pages_, "page")));
  return notes;
}

}  // namespace pagesim
