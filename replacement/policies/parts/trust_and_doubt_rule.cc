#include "replacement/policies/parts/trust_and_doubt_rule.h"

#include <algorithm>
#include <utility>

namespace pagesim {

void TrustAndDoubtRule::Ranking::Set(size_t place, bool is_member,
                                     uint64_t key) {
  members_ -= keys_[place] != MinTree::kLargest ? 1U : 0U;
  members_ += is_member ? 1U : 0U;
  keys_.Set(place, is_member ? key : MinTree::kLargest);
}

// A phase begins with at most k pages, and has at most k arrivals.
TrustAndDoubtRule::TrustAndDoubtRule(Adviser& adviser, size_t frames,
                                     size_t pages, uint64_t seed)
    // The adviser has the same seed.
    : adviser_(adviser),
      frames_(frames),
      random_(~seed),
      slot_of_(pages, kNone),
      ancient_(2 * frames),
      evictable_(2 * frames),
      loadable_(2 * frames),
      pickable_(2 * frames),
      due_(frames) {
  slots_.reserve(2 * frames);
  records_.reserve(frames);
}

void TrustAndDoubtRule::Serve(Reference reference, OnChange on_change) {
  adviser_.Serve(reference, [this](PageId changed, bool /*is_held*/) {
    if (slot_of_[changed] != kNone) Rank(slot_of_[changed]);
  });
  const PageId page = reference.page();
  const auto has_role = [&](Role role) {
    return slot_of_[page] != kNone && slots_[slot_of_[page]].role == role;
  };
  const bool arrives = !has_role(Role::kMarked);
  if (arrives && arrivals_ == frames_) StartPhase(page);
  arrivals_ += arrives ? 1U : 0U;
  const bool needs_record = arrives && !has_role(Role::kUnmarked) &&
                            held_ == frames_ && ancient_.Least() == kNone;

  const size_t slot = Mark(page);
  if (!slots_[slot].is_held) {
    if (held_ == frames_) MakeRoom(on_change);
    SetHeld(slot, true, on_change);
  }
  if (needs_record) {
    records_.emplace_back();
    PickTarget(records_.size() - 1);
    due_.Set(records_.size() - 1, true, arrivals_);
  }
  if (const size_t record = slots_[slot].target_of; record != kNone) {
    records_[record].is_trusted = false;
    PickTarget(record);
    due_.Set(record, true, arrivals_ + records_[record].period);
  }
  if (arrives) RestartDueRecords(on_change);
}

void TrustAndDoubtRule::Free(PageId page) {
  const size_t slot = slot_of_[page];
  if (slot == kNone) return;
  held_ -= slots_[slot].is_held ? 1U : 0U;
  if (slots_[slot].target_of != kNone)
    records_[slots_[slot].target_of].target = kNone;
  Forget(slot);
}

void TrustAndDoubtRule::Show(StateWriter& state) const {
  for (const bool is_trusted : {true, false}) {
    state.EmptyLine(is_trusted ? "trusted" : "doubted");
    for (const Record& record : records_) {
      if (record.is_trusted == is_trusted && record.target != kNone)
        state.Append(slots_[record.target].page);
    }
  }
}

void TrustAndDoubtRule::StartPhase(PageId first) {
  size_t kept = 0;
  for (size_t slot = 0; slot < slots_.size(); ++slot) {
    const Slot old = slots_[slot];
    if (old.role == Role::kGone) continue;
    Forget(slot);
    if (!old.is_held) continue;
    const bool is_stale = old.role == Role::kMarked || old.page == first;
    slots_[kept] = {old.page, is_stale ? Role::kUnmarked : Role::kAncient, true,
                    old.last_use};
    std::swap(slots_[kept], slots_[random_.Below(kept + 1)]);
    ++kept;
  }
  slots_.resize(kept);
  for (size_t slot = 0; slot < kept; ++slot) {
    slot_of_[slots_[slot].page] = slot;
    Rank(slot);
  }
  for (size_t record = 0; record < records_.size(); ++record)
    due_.Set(record, false, 0);
  records_.clear();
  arrivals_ = 0;
}

size_t TrustAndDoubtRule::Mark(PageId page) {
  if (slot_of_[page] == kNone) {
    slot_of_[page] = slots_.size();
    slots_.push_back({page});
  }
  const size_t slot = slot_of_[page];
  slots_[slot].role = Role::kMarked;
  slots_[slot].last_use = ++time_;
  Rank(slot);
  return slot;
}

// Fewer than k pages in memory are marked, as the referenced page is not there.
void TrustAndDoubtRule::MakeRoom(OnChange on_change) {
  const size_t ancient = ancient_.Least();
  SetHeld(ancient != kNone ? ancient : evictable_.Least(), false, on_change);
  if (ancient != kNone) Forget(ancient);
}

void TrustAndDoubtRule::PickTarget(size_t record) {
  const size_t picked = pickable_.Least();
  if (const size_t old = std::exchange(records_[record].target, picked);
      old != kNone) {
    slots_[old].target_of = kNone;
    Rank(old);
  }
  if (picked == kNone) return;
  slots_[picked].target_of = record;
  Rank(picked);
}

// In the paper a trusted record goes on restarting. That changes nothing, as
// its target cannot come back while it is trusted.
void TrustAndDoubtRule::RestartDueRecords(OnChange on_change) {
  for (size_t next = due_.Least();
       next != kNone && due_.KeyOf(next) == arrivals_; next = due_.Least()) {
    due_.Set(next, false, 0);
    Record& record = records_[next];
    if (!std::exchange(record.is_trusted, true)) record.period *= 2;
    if (record.target == kNone) continue;
    Rank(record.target);
    if (!slots_[record.target].is_held) continue;
    SetHeld(record.target, false, on_change);
    if (const size_t back = loadable_.Least(); back != kNone)
      SetHeld(back, true, on_change);
  }
}

void TrustAndDoubtRule::SetHeld(size_t slot, bool is_held, OnChange on_change) {
  slots_[slot].is_held = is_held;
  held_ = is_held ? held_ + 1 : held_ - 1;
  Rank(slot);
  on_change(slots_[slot].page, is_held);
}

void TrustAndDoubtRule::Forget(size_t slot) {
  slot_of_[slots_[slot].page] = kNone;
  slots_[slot] = {};
  Rank(slot);
}

void TrustAndDoubtRule::Rank(size_t slot) {
  const auto& [page, role, is_held, last_use, target_of] = slots_[slot];
  const bool is_advised = role != Role::kGone && adviser_.Holds(page);
  const bool is_trusted_target =
      target_of != kNone && records_[target_of].is_trusted;
  constexpr uint64_t kAfterAllOthers = uint64_t{1} << 63;
  ancient_.Set(slot, role == Role::kAncient,
               is_advised ? kAfterAllOthers + last_use : last_use);
  evictable_.Set(slot, role == Role::kUnmarked && is_held, slot);
  loadable_.Set(slot, role == Role::kUnmarked && !is_held && !is_trusted_target,
                2 * frames_ - slot);
  pickable_.Set(slot,
                role >= Role::kUnmarked && !is_advised && target_of == kNone,
                last_use);
}

}  // namespace pagesim
