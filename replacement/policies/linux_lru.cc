#include "replacement/policies/linux_lru.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace pagesim {

size_t LinuxLru::InactiveRatio(size_t pages) {
  constexpr size_t kPagesInGiB = 262144;
  const size_t gib = pages / kPagesInGiB;
  return gib == 0 ? 1 : static_cast<size_t>(std::sqrt(10 * gib));
}

// inactive_is_low.
bool LinuxLru::IsInactiveLow(PageType type) const {
  const size_t active = lists_.size(type, kActive);
  return Inactive(type) * InactiveRatio(Inactive(type) + active) < active;
}

// folio_mark_accessed.
void LinuxLru::MarkAccessed(FrameId frame) {
  Folio& folio = lists_[frame];
  if (!folio.is_referenced) {
    folio.is_referenced = true;
  } else if (folio.list != kActive) {
    folio.is_referenced = false;
    lists_.Remove(frame);
    lists_.PushHead(frame, kActive);
    departures_ += kOneDeparture;
    ++vmstat_.pgactivate;
  }
}

// lru_note_cost. Halving makes old costs fade.
void LinuxLru::NoteCost(PageType type, size_t transfers, size_t rotations) {
  const size_t listed = Inactive(kAnon) + Inactive(kFile) +
                        lists_.size(kAnon, kActive) +
                        lists_.size(kFile, kActive);
  costs_[type] += transfers * kWholeBatch + rotations;
  if (costs_[kAnon] + costs_[kFile] <= listed / 4) return;
  for (uint64_t& cost : costs_) cost /= 2;
}

// do_try_to_free_pages. If all its passes free nothing, it starts again, and
// the third time deactivates whatever the lists' sizes.
std::span<const FrameId> LinuxLru::ChooseVictims(Cause /*cause*/) {
  victims_.clear();
  for (int attempt = 1; victims_.empty(); ++attempt) {
    for (int priority = kFirstPriority;
         priority >= 0 && victims_.size() < batch_; --priority)
      RunPass(priority, /*must_deactivate=*/attempt >= 3);
    is_thrashing_ = {};
  }
  return victims_;
}

// shrink_node and shrink_lruvec. The lists take turns, a batch at a time.
void LinuxLru::RunPass(int priority, bool must_deactivate) {
  std::array<bool, 2> may_deactivate{};
  for (const PageType type : kPageTypes)
    may_deactivate[type] =
        must_deactivate || is_thrashing_[type] || IsInactiveLow(type);
  const Quotas whole = QuotasFor(priority, may_deactivate[kFile]);
  Quotas left = whole;
  const size_t enough = victims_.size() + batch_;
  while (left[kAnon][kInactive] + left[kFile][kInactive] +
             left[kFile][kActive] >
         0) {
    for (const PageType type : kPageTypes) {
      const auto take_turn = [&](uint32_t list) {
        const size_t count = std::min(left[type][list], batch_);
        left[type][list] -= count;
        return count;
      };
      if (const size_t count = take_turn(kInactive);
          count > 0 && !ShrinkInactive(type, count))
        left[type][kInactive] = 0;
      if (const size_t count = take_turn(kActive); may_deactivate[type])
        ShrinkActive(type, count);
    }
    if (victims_.size() >= enough && !WindDown(whole, left)) break;
  }
  if (IsInactiveLow(kAnon)) ShrinkActive(kAnon, batch_);
}

// get_scan_count.
LinuxLru::Quotas LinuxLru::QuotasFor(int priority,
                                     bool may_deactivate_files) const {
  // The cheaper type gets up to twice the weight that swappiness gives it.
  const uint64_t total = costs_[kAnon] + costs_[kFile];
  std::array<uint64_t, 2> weights = {swappiness_,
                                     kMostSwappiness - swappiness_};
  for (const PageType type : kPageTypes)
    weights[type] =
        weights[type] * (3 * total + 1) / (total + costs_[type] + 1);
  // While there are idle pages of files to drop, nothing is swapped
  // (cache_trim_mode).
  if (Inactive(kFile) >> priority > 0 && !may_deactivate_files)
    weights = {0, 1};

  Quotas quotas;
  for (const PageType type : kPageTypes) {
    quotas[type] = {Inactive(type) >> priority,
                    lists_.size(type, kActive) >> priority};
    if (priority == 0) continue;
    for (size_t& quota : quotas[type]) {
      if (quota > 0)
        quota = quota * weights[type] / (weights[kAnon] + weights[kFile]);
    }
  }
  return quotas;
}

// Once a pass has its batch, the type with less left stops. The other goes on
// until it has done the same share of its quota. Returns whether it has any to
// do.
bool LinuxLru::WindDown(const Quotas& whole, Quotas& left) {
  const auto sum = [](const std::array<size_t, 2>& lists) {
    return lists[kInactive] + lists[kActive];
  };
  if (sum(left[kAnon]) == 0 || sum(left[kFile]) == 0) return false;
  const PageType stops = sum(left[kFile]) > sum(left[kAnon]) ? kAnon : kFile;
  const PageType goes_on = stops == kAnon ? kFile : kAnon;
  const size_t percent_done =
      100 - sum(left[stops]) * 100 / (sum(whole[stops]) + 1);
  left[stops] = {};
  for (const uint32_t list : {kInactive, kActive}) {
    const size_t due = whole[goes_on][list] * percent_done / 100;
    left[goes_on][list] =
        due - std::min(due, whole[goes_on][list] - left[goes_on][list]);
  }
  return true;
}

// shrink_active_list. The oldest pages go down whether or not they were used,
// except that code which was used goes round again.
[[gnu::flatten]] void LinuxLru::ShrinkActive(PageType type, size_t count) {
  count = std::min(count, lists_.size(type, kActive));
  uint32_t kept = 0;
  size_t scanned = 0;
  while (scanned < count) {
    const FrameId frame = lists_.PopTail(type, kActive);
    scanned += lists_[frame].pages();
    const bool stays = TakeAccessed(frame) && IsCode(frame);
    kept += stays ? 1U : 0U;
    lists_[frame].is_workingset |= !stays;
    lists_.PushHead(frame, stays ? kActive : kInactive);
  }
  vmstat_.pgrefill += scanned;
  vmstat_.pgdeactivate += scanned - kept;
  departures_ += kept * kOneDeparture;
  if (kept > 0) NoteCost(type, 0, kept);
}

// shrink_inactive_list, with folio_check_references. Returns whether there was
// a page to scan.
[[gnu::flatten]] bool LinuxLru::ShrinkInactive(PageType type, size_t count) {
  std::array<FrameId, kWholeBatch> isolated;
  size_t folios = 0;
  size_t scanned = 0;
  while (scanned < count) {
    FrameId frame = lists_.PopPassedOver(type);
    if (frame == kNoFrame) {
      do {
        frame = lists_.PopTail(type, kInactive);
      } while (frame != kNoFrame && lists_.PassOverIfInWindow(frame));
    }
    if (frame == kNoFrame) break;
    isolated[folios++] = frame;
    scanned += lists_[frame].pages();
    if (!bits_.PeekAccessed(frame) || are_reads_) CacheVictimsPageAhead(frame);
  }
  if (scanned == 0) return false;

  const size_t earlier_victims = victims_.size();
  uint32_t activated = 0;
  for (const FrameId frame : std::span(isolated).first(folios)) {
    const bool was_accessed = TakeAccessed(frame);
    if (!ReviveIfWritten(frame) && !was_accessed) {
      lists_.TakeApart(frame, [&](FrameId part) {
        LeaveShadow(part);
        victims_.push_back(part);
      });
      continue;
    }
    Folio& folio = lists_[frame];
    const bool activates = folio.is_referenced || IsCode(frame);
    activated += activates ? static_cast<uint32_t>(folio.pages()) : 0U;
    lists_.PushHead(frame, activates ? kActive : kInactive);
    folio.is_referenced = true;
  }
  departures_ += activated * kOneDeparture;
  vmstat_.pgactivate += activated;
  vmstat_.by_type[type].pgscan += scanned;
  // Reclaim itself writes only anonymous pages out.
  const size_t stolen = victims_.size() - earlier_victims;
  NoteCost(type, type == kAnon ? stolen : 0, scanned - stolen);
  return true;
}

// workingset_eviction.
void LinuxLru::LeaveShadow(FrameId frame) {
  Steal(frame,
        departures_ | (lists_[frame].is_workingset ? kWasWorkingset : 0) | 1);
  departures_ += kOneDeparture;
}

void LinuxLru::OnEvict(FrameId frame) {
  lists_.SplitIfHuge(frame);
  lists_.Remove(frame);
  LeaveShadow(frame);
}

void LinuxLru::OnFree(PageId page, FrameId frame) {
  Forget(page);
  if (frame == kNoFrame) return;
  lists_.SplitIfHuge(frame);
  lists_.Remove(frame);
}

void LinuxLru::OnChange(FrameId frame, PageChange change) {
  if (change == PageChange::kJoinsHugePage) {
    const FrameId head = PresentFrame();
    lists_.Remove(head);
    lists_.Remove(frame);
    lists_.Join(head, frame);
    lists_.PushHead(head, kInactive);
  } else if (change == PageChange::kFreedLazily) {
    lists_.SplitIfHuge(frame);
    lists_.Remove(frame);
    MakeLazy(frame);
    lists_.PushHead(frame, kInactive);
  } else if (change != PageChange::kWrittenBack && FollowRoute(frame, change)) {
    MarkAccessed(frame);
  }
}

void LinuxLru::Show(StateWriter& state) const {
  for (const PageType type : kPageTypes) {
    if (!lists_.may_have(type)) continue;
    state.EmptyLine(NameOfList(type, "inactive"));
    lists_.ShowPassedOver(type, state);
    lists_.Show(type, kInactive, state);
    state.EmptyLine(NameOfList(type, "active"));
    lists_.Show(type, kActive, state);
  }
  state.Column("referenced",
               [&](FrameId frame) { return lists_[frame].is_referenced; });
}

}  // namespace pagesim
