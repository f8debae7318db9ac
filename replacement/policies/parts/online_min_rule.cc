#include "replacement/policies/parts/online_min_rule.h"

#include <algorithm>
#include <utility>

namespace pagesim {

// At least half of the slots are spare, so that Compact is seldom needed.
OnlineMinRule::OnlineMinRule(size_t frames, size_t pages, bool forgives,
                             uint64_t seed)
    : frames_(frames),
      most_support_(forgives ? 3 * frames : SIZE_MAX),
      random_(seed),
      tree_(2 * std::min(most_support_, pages + frames)),
      slots_(tree_.slots()),
      layer_starts_(slots_.size()),
      slot_of_(pages, kOutside) {}

PageId OnlineMinRule::Serve(PageId page) {
  const size_t slot = slot_of_[page];
  const bool is_outside = slot == kOutside;
  const bool is_hit = Holds(page);
  if (is_hit && slot + 1 == end_ && slots_[slot].starts_layer) return kNoPage;
  const uint32_t priority =
      is_outside ? static_cast<uint32_t>(random_.Below(uint64_t{1} << 32))
                 : slots_[slot].priority;
  if (!is_outside) RemovePage(slot);
  PageId victim = kNoPage;
  if (is_hit) {
    RemoveLayerOf(slot);
  } else if (layers_ == frames_) {
    // To forgive is to treat a new page as if it were in the first layer.
    const bool forgives = is_outside && support_ >= most_support_;
    const size_t place = forgives ? first_ : is_outside ? end_ - 1 : slot;
    victim = EvictUpTo(tree_.FirstTight(place));
    RemoveLayerOf(place);
  }
  AppendLayer(page, priority);
  return victim;
}

// A resident page goes as if it were referenced, and took its new layer along.
void OnlineMinRule::Free(PageId page) {
  const size_t slot = slot_of_[page];
  if (slot == kOutside) return;
  const bool was_resident = Holds(page);
  RemovePage(slot);
  if (was_resident) RemoveLayerOf(slot);
}

size_t OnlineMinRule::LayerOf(PageId page) const {
  return slot_of_[page] == kOutside
             ? 0
             : layer_starts_.CountBetween(Mirrored(slot_of_[page]),
                                          slots_.size());
}

uint32_t OnlineMinRule::PriorityOf(PageId page) const {
  return slot_of_[page] == kOutside ? 0 : slots_[slot_of_[page]].priority;
}

PageId OnlineMinRule::EvictUpTo(size_t last) {
  const size_t slot = tree_.LowestUpTo(last);
  slots_[slot].is_resident = false;
  tree_.Set(slot, slots_[slot]);
  return slots_[slot].page;
}

void OnlineMinRule::RemovePage(size_t slot) {
  Slot& removed = slots_[slot];
  slot_of_[std::exchange(removed.page, kNoPage)] = kOutside;
  if (!removed.is_used()) --support_;
  if (std::exchange(removed.is_resident, false)) tree_.Set(slot, removed);
}

void OnlineMinRule::RemoveLayerOf(size_t slot) {
  const size_t start = Mirrored(layer_starts_.FirstFrom(Mirrored(slot)));
  layer_starts_.Erase(Mirrored(start));
  slots_[start].starts_layer = false;
  tree_.Set(start, slots_[start]);
  if (!slots_[start].is_used()) --support_;
  --layers_;
  for (; first_ < end_ && !slots_[first_].starts_layer; ++first_) {
    if (slots_[first_].is_used()) RemovePage(first_);
  }
}

void OnlineMinRule::AppendLayer(PageId page, uint32_t priority) {
  if (end_ == slots_.size()) Compact();
  slots_[end_] = {{true, true, priority}, page};
  tree_.Set(end_, slots_[end_]);
  layer_starts_.Insert(Mirrored(end_));
  slot_of_[page] = static_cast<uint32_t>(end_++);
  ++support_;
  ++layers_;
}

void OnlineMinRule::Compact() {
  layer_starts_.Clear();
  size_t kept = 0;
  for (; first_ < end_; ++first_) {
    const Slot slot = std::exchange(slots_[first_], {});
    if (!slot.is_used()) continue;
    if (slot.starts_layer) layer_starts_.Insert(Mirrored(kept));
    if (slot.page != kNoPage) slot_of_[slot.page] = static_cast<uint32_t>(kept);
    slots_[kept++] = slot;
  }
  first_ = 0;
  end_ = kept;
  tree_.SetAll([&](size_t slot) -> LayerTree::Leaf { return slots_[slot]; });
}

}  // namespace pagesim
