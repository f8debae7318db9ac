#include "replacement/policies/linux/page_lists.h"

#include <bit>
#include <utility>

namespace pagesim {

PageLists::PageLists(const PolicySetup& setup, size_t lists,
                     std::array<bool, 2> may_have, bool may_have_huge_pages)
    : frames_(setup.frames),
      window_(setup.window),
      folios_(frames_.size()),
      parts_(may_have_huge_pages ? frames_.size() : 0) {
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

void PageLists::Join(FrameId head, FrameId part) {
  if (!folios_[head].is_huge) parts_[head] = {head, kNoFrame};
  parts_[part] = {head, std::exchange(parts_[head].next, part)};
  folios_[head].is_huge = folios_[part].is_huge = true;
  folios_[part].list = kWithItsHead;
}

void PageLists::Split(FrameId head) {
  const Folio whole = folios_[head];
  if (whole.list != kIsolated) Remove(head);
  ForEachPart(head, [&](FrameId part) {
    Folio& folio = folios_[part];
    folio.is_huge = false;
    folio.list = kIsolated;
    folio.is_referenced = whole.is_referenced;
    folio.is_workingset = whole.is_workingset;
    folio.generation = whole.generation;
    if (whole.list != kIsolated) PushHead(part, whole.list);
  });
}

// The window holds single pages, so it splits a huge page that it has a part
// of.
void PageLists::PopOtherParts(FrameId head) {
  const uint32_t list = std::exchange(folios_[head].list, kIsolated);
  rings_[folios_[head].type()][list].size -= kPagesInHugePage - 1;
  bool is_covered = false;
  ForEachPart(head, [&](FrameId part) { is_covered |= window_.Covers(part); });
  if (!is_covered) return;
  TakeApart(head, [&](FrameId part) {
    if (part != head) PushTail(part, list);
  });
}

void PageLists::Show(PageType type, uint32_t list, StateWriter& state) const {
  const Ring& ring = rings_[type][list];
  for (uint32_t place = ring.tail; place != ring.head; ++place) {
    if (const FrameId frame = ring.frames[place & ring.mask]; frame != kNoFrame)
      ForEachPart(frame, [&](FrameId part) { state.Append(part); });
  }
}

void PageLists::ShowPassedOver(PageType type, StateWriter& state) const {
  if (passed_over_[type])
    passed_over_[type]->ForEach([&](FrameId frame) { state.Append(frame); });
}

}  // namespace pagesim
