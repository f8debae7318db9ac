#include "tests/prefetch/sequences.h"

#include <algorithm>

#include "base/random.h"

namespace pagesim {

Sequence Reads(std::initializer_list<uint32_t> pages) {
  Sequence sequence;
  for (const uint32_t page : pages) sequence.emplace_back(PageId{page}, false);
  return sequence;
}

Sequence RandomSequence(uint64_t seed, size_t length, size_t pages) {
  Random random(seed);
  Sequence sequence;
  uint64_t page = 0;
  uint64_t habit = 0;
  while (sequence.size() < length) {
    if (random.Below(12) == 0) habit = random.Below(4);
    if (habit == 0) page = random.Below(pages);
    if (habit == 1) page = random.Below(1 + random.Below(pages));
    if (habit == 2) page = (page + 1) % pages;
    if (habit == 3 && random.Below(4) == 0) page = random.Below(pages);
    sequence.emplace_back(static_cast<PageId>(page), random.Below(4) == 0);
  }
  return sequence;
}

Frees AddFrees(uint64_t seed, Sequence& sequence, Position from) {
  Random random(~seed);
  size_t pages = PagesOf(sequence);
  std::map<PageId, PageId> living;  // By the page that the sequence gave.
  PageSet ever_used;
  Frees frees;
  for (Position at = 0; at < sequence.size(); ++at) {
    if (at >= from && random.Below(10) == 0) {
      for (size_t count =
               1 + (random.Below(5) == 0 ? random.Below(living.size()) : 0);
           count > 0; --count) {
        const auto doomed =
            std::next(living.begin(),
                      static_cast<ptrdiff_t>(random.Below(living.size())));
        frees[at].push_back(doomed->second);
        living.erase(doomed);
      }
    }
    const PageId page = sequence[at].page();
    if (!living.contains(page))
      living[page] =
          ever_used.insert(page).second ? page : static_cast<PageId>(pages++);
    sequence[at] = {living[page], sequence[at].is_write()};
  }
  return frees;
}

Sequence Loop(uint32_t pages, size_t length) {
  Sequence sequence(length);
  for (Position at = 0; at < length; ++at)
    sequence[at] = {static_cast<PageId>(at % pages), false};
  return sequence;
}

std::vector<PageAddress> NumberedPages(size_t pages, uint64_t stride) {
  std::vector<PageAddress> addresses(pages);
  for (size_t i = 0; i < pages; ++i)
    addresses[i].page = VirtualPage{i * stride};
  return addresses;
}

size_t PagesOf(const Sequence& sequence) {
  return Index(std::ranges::max(sequence, {}, &Reference::page).page()) + 1;
}

Position WindowEnd(const Sequence& sequence, Position now,
                   Lookahead lookahead) {
  if (lookahead.model == LookaheadModel::kWeak)
    return std::min(sequence.size(), now + lookahead.size + 1);
  PageSet seen;
  while (now < sequence.size() && seen.size() <= lookahead.size)
    seen.insert(sequence[now++].page());
  return now;
}

Position WindowEnd(const Sequence& sequence, Position now, Lookahead lookahead,
                   PageSet memory, size_t frames) {
  if (!lookahead.depends_on_memory())
    return WindowEnd(sequence, now, lookahead);
  for (uint64_t faults = 0; now < sequence.size(); ++now) {
    if (memory.contains(sequence[now].page())) continue;
    if (++faults > lookahead.size) break;
    // MIN is the best on every prefix at once.
    if (lookahead.model == LookaheadModel::kResource && memory.size() == frames)
      memory.erase(std::ranges::max(memory, {}, [&](PageId page) {
        return NextUse(sequence, now, page);
      }));
    memory.insert(sequence[now].page());
  }
  return now;
}

PageSet PagesBetween(const Sequence& sequence, Position begin, Position end) {
  PageSet pages;
  for (Position at = begin; at < end; ++at) pages.insert(sequence[at].page());
  return pages;
}

Position BlockStart(const Sequence& sequence, Position now,
                    Lookahead lookahead) {
  Position start = 0;
  while (true) {
    const Position end = WindowEnd(sequence, start, lookahead);
    if (now < end) return start;
    start = end;
  }
}

Position NextUse(const Sequence& sequence, Position now, PageId page) {
  while (now < sequence.size() && sequence[now].page() != page) ++now;
  return now;
}

}  // namespace pagesim
