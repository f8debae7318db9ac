#include "base/next_uses.h"

#include <algorithm>
#include <utility>
#include <vector>

#include "base/check.h"
#include "base/parallel.h"

namespace pagesim {

// A stretch of the trace, linked within itself.
struct NextUses::Part {
  IdArray<PageId, uint32_t> first;
  std::vector<uint32_t> last_requests;
};

NextUses::NextUses(std::span<const Reference> references, size_t pages,
                   size_t threads)
    : next_(references.size()), first_(pages, kNever) {
  PAGESIM_CHECK(references.size() <= kMostReferences);
  // Joining the parts takes time by pages, which must be little beside their
  // stretches.
  const size_t count =
      std::clamp<size_t>(references.size() / (64 * pages + 2048), 1, threads);
  std::vector<Part> parts(
      count - 1,
      {IdArray<PageId, uint32_t>(count > 1 ? pages : 0, kNever), {}});
  const auto link = [&](size_t index, IdArray<PageId, uint32_t>& first,
                        auto on_last_request) {
    const Position begin = references.size() * index / count;
    for (Position at = references.size() * (index + 1) / count; at-- > begin;) {
      next_[at].position = std::exchange(first[references[at].page()],
                                         static_cast<uint32_t>(at));
      if (next_[at].position == kNever)
        on_last_request(static_cast<uint32_t>(at));
    }
  };
  InParallel(count, count, [&](uint64_t index) {
    if (index == parts.size())
      return link(index, first_, [](uint32_t /*at*/) {});
    Part& part = parts[index];
    link(index, part.first,
         [&](uint32_t at) { part.last_requests.push_back(at); });
  });

  for (auto part = parts.rbegin(); part != parts.rend(); ++part) {
    for (const uint32_t at : part->last_requests) {
      const PageId page = references[at].page();
      next_[at].position = std::exchange(first_[page], part->first[page]);
    }
  }
}

void AddFirstUses(std::span<const Reference> references, Position from,
                  std::vector<Position>& firsts) {
  // Most groups have no new page, which a vector can tell at once.
  constexpr size_t kGroup = 64;
  for (size_t start = 0; start < references.size(); start += kGroup) {
    if (start + kGroup <= references.size()) {
      const auto next = static_cast<PageId>(firsts.size());
      uint32_t matches = 0;
      for (const Reference reference :
           references.subspan(start).first<kGroup>())
        matches += reference.page() == next ? 1U : 0U;
      if (matches == 0) continue;
    }
    for (size_t at = start; at < std::min(start + kGroup, references.size());
         ++at) {
      if (Index(references[at].page()) == firsts.size())
        firsts.push_back(from + at);
    }
  }
}

std::vector<Position> LastUses(std::span<const Reference> references,
                               size_t pages) {
  std::vector<Position> last(pages);
  for (Position at = 0; at < references.size(); ++at)
    last[Index(references[at].page())] = at;
  return last;
}

}  // namespace pagesim
