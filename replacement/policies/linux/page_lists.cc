#include "replacement/policies/linux/page_lists.h"

#include <bit>

namespace pagesim {

PageLists::PageLists(const PolicySetup& setup, size_t lists,
                     std::array<bool, 2> may_have)
    : frames_(setup.frames), window_(setup.window), folios_(frames_.size()) {
  for (const PageType type : kPageTypes) {
    if (!may_have[type]) continue;
    if (window_.enabled()) passed_over_[type].emplace(setup);
    for (Ring& ring : std::span(rings_[type]).first(lists)) {
      ring.frames.resize(std::bit_ceil(frames_.size() + frames_.size() / 4 + 1),
                         kNoFrame);
      ring.mask = static_cast<uint32_t>(ring.frames.size() - 1);
    }
  }
}

void PageLists::CloseGaps(Ring& ring) {
  uint32_t kept = ring.tail;
  for (uint32_t place = ring.tail; place != ring.head; ++place) {
    const FrameId frame = ring[place];
    if (frame == kNoFrame) continue;
    ring[kept] = frame;
    folios_[frame].slot = kept++;
  }
  ring.head = kept;
}

void PageLists::Show(PageType type, uint32_t list, StateWriter& state) const {
  const Ring& ring = rings_[type][list];
  for (uint32_t place = ring.tail; place != ring.head; ++place) {
    if (const FrameId frame = ring.frames[place & ring.mask]; frame != kNoFrame)
      state.Append(frame);
  }
}

void PageLists::ShowPassedOver(PageType type, StateWriter& state) const {
  if (passed_over_[type])
    passed_over_[type]->ForEach([&](FrameId frame) { state.Append(frame); });
}

}  // namespace pagesim
