#include "replacement/policies/mglru.h"

#include <algorithm>
#include <numeric>
#include <utility>

namespace pagesim {
namespace {

// suitable_to_scan: a cache line holds eight entries, and each line should
// yield a page.
bool IsWorthWalking(size_t entries, size_t accessed) {
  return accessed * 8 >= entries;
}

// folio_clear_lru_refs.
void ForgetReads(Folio& folio) {
  folio.is_referenced = false;
  folio.rereads = 0;
}

}  // namespace

Mglru::Mglru(const LinuxSetup& setup)
    : LinuxReclaim(setup, kMostGenerations),
      most_isolated_(
          std::clamp<uint64_t>(setup.capacity / 4, 1, kMostIsolated)),
      mapped_(are_reads_ ? 0 : frames_.size(), setup.addresses) {}

// Pages entering and leaving.

void Mglru::Label(Folio& folio, uint64_t seq) {
  folio.generation = ListOf(seq) % kMostGenerations;
  labelled_[folio.type()][ListOf(seq)] += folio.pages();
}

void Mglru::Enter(FrameId frame, uint64_t seq) {
  Label(lists_[frame], seq);
  lists_.PushHead(frame, ListOf(seq));
}

void Mglru::Leave(FrameId frame) {
  if (lists_[frame].list != PageLists::kPassedOver) Unlabel(lists_[frame]);
  lists_.Remove(frame);
}

// For a page that is isolated.
void Mglru::MakeYoungest(FrameId frame) {
  ForgetReads(lists_[frame]);
  Enter(frame, max_seq_);
}

// lru_gen_add_folio.
[[gnu::flatten]] void Mglru::OnLoad(FrameId frame) {
  Folio& folio = NewFolio(frame);
  const PageId page = frames_.PageIn(frame);
  const bool is_in_fault = IsLoadedInFault(frame);
  if (shadows_[page] != kNoShadow) Refault(folio, shadows_[page], is_in_fault);
  if (!folio.is_unmapped) mapped_.Map(frame, page);
  if (is_in_fault) return Enter(frame, max_seq_);
  Enter(frame, folio.is_file ? SeqOfColdPages() : max_seq_ - 1);
  if (IsLoadedByCall(frame) && !IsRepeat(frame)) CountRead(frame);
}

// lru_gen_refault. A refault is soon if the oldest generation is still the one
// that the page was evicted from.
void Mglru::Refault(Folio& folio, uint32_t shadow, bool is_in_fault) {
  const PageType type = folio.type();
  VmStat::OfType& counts = vmstat_.by_type[type];
  ++counts.workingset_refault;
  if (shadow >> kSeqShift !=
      static_cast<uint32_t>(min_seq_ << kSeqShift) >> kSeqShift)
    return;
  const uint32_t rereads = shadow >> 1 & 7;
  feedback_.OnRefault(type, TierFeedback::TierOf(rereads));
  ++counts.workingset_activate;
  if (!is_in_fault && rereads < kMostRereads - 1) return;
  // Joining the youngest generation leaves a mapped page only PG_workingset.
  folio.rereads = is_in_fault ? 1 : kMostRereads;
  ++counts.workingset_restore;
}

// folio_inc_refs.
void Mglru::CountRead(FrameId frame) {
  Folio& folio = lists_[frame];
  if (folio.is_referenced && folio.rereads < kMostRereads) ++folio.rereads;
  folio.is_referenced = true;
}

// lru_gen_eviction.
void Mglru::LeaveShadow(FrameId frame) {
  const Folio& folio = lists_[frame];
  feedback_.OnEvictOrProtect(folio.type(), TierFeedback::TierOf(folio.rereads));
  Steal(frame, static_cast<uint32_t>(min_seq_ << kSeqShift) |
                   uint32_t{folio.rereads} << 1 | 1);
  if (!folio.is_unmapped) mapped_.Unmap(frame);
}

void Mglru::OnEvict(FrameId frame) {
  mapped_.Settle();
  lists_.SplitIfHuge(frame);
  Leave(frame);
  LeaveShadow(frame);
}

void Mglru::OnFree(PageId page, FrameId frame) {
  Forget(page);
  if (frame == kNoFrame) return;
  mapped_.Settle();
  lists_.SplitIfHuge(frame);
  Leave(frame);
  if (!IsCall(frame)) mapped_.Unmap(frame);
}

// A page is in the page table of its current route, and in no other.
void Mglru::OnChange(FrameId frame, PageChange change) {
  if (change == PageChange::kWrittenBack) return;
  if (change == PageChange::kJoinsHugePage) {
    const FrameId head = PresentFrame();
    Leave(head);
    Leave(frame);
    lists_.Join(head, frame);
    return Enter(head, max_seq_);
  }
  if (change == PageChange::kFreedLazily) {
    lists_.SplitIfHuge(frame);
    Leave(frame);
    MakeLazy(frame);
    return Enter(frame, SeqOfColdPages());
  }
  mapped_.Settle();
  if (!IsCall(frame)) mapped_.Unmap(frame);
  if (FollowRoute(frame, change)) CountRead(frame);
  if (!IsCall(frame)) mapped_.Map(frame, frames_.PageIn(frame));
}

// Reclaim.

// do_try_to_free_pages. If all its passes free nothing, it starts again.
std::span<const FrameId> Mglru::ChooseVictims(Cause /*cause*/) {
  victims_.clear();
  written_in_pass_ = being_written_ = 0;
  has_run_since_walk_ = true;
  mapped_.Settle();
  while (victims_.empty()) {
    for (int priority = kFirstPriority; priority >= 0 && Freed() < batch_;
         --priority) {
      RunPass(priority);
      being_written_ = std::exchange(written_in_pass_, 0);
    }
  }
  return victims_;
}

// try_to_shrink_lruvec. A pass that ages ends there, and the first never ages.
void Mglru::RunPass(int priority) {
  for (size_t scanned = 0; Freed() < batch_;) {
    if (priority < kFirstPriority && ShouldAge()) return Age();
    const size_t quota = (frames_.resident() - victims_.size()) >> priority;
    if (quota == 0 || generations() == kFewestGenerations) return;
    const size_t more = EvictBatch();
    scanned += more;
    if (more == 0 || scanned >= quota) return;
  }
}

// Aging.

size_t Mglru::PagesInGenerations() const {
  return std::reduce(labelled_[kAnon].begin(), labelled_[kAnon].end()) +
         std::reduce(labelled_[kFile].begin(), labelled_[kFile].end());
}

// should_run_aging.
bool Mglru::ShouldAge() const {
  if (generations() != kFewestGenerations + 1)
    return generations() == kFewestGenerations;
  const auto pages_in = [&](uint64_t seq) {
    return labelled_[kAnon][ListOf(seq)] + labelled_[kFile][ListOf(seq)];
  };
  const size_t pages = PagesInGenerations();
  return pages_in(max_seq_) * 2 > pages || pages_in(max_seq_ - 2) * 4 < pages;
}

// get_next_mm. Linux walks a process only if it has been scheduled since its
// last walk. Between two agings of one reclaim, that takes another task to have
// interrupted the reclaim. A trace cannot tell, so we let it happen every
// fourth time. What matters is that it sometimes does, because only a walk
// clears a filter.
bool Mglru::WasScheduled() {
  return std::exchange(has_run_since_walk_, false) ||
         ++repeated_agings_ % 4 == 0;
}

// try_to_inc_max_seq and walk_pmd_range. The first walk visits every table.
void Mglru::Age() {
  // If lookahead has passed nearly every page over, a walk would come at each
  // fault. Linux too can age without one, as eviction still reads the bits.
  if (WasScheduled() && PagesInGenerations() * 16 >= frames_.resident()) {
    const TableFilter& present = filters_[max_seq_ % 2];
    TableFilter& next = filters_[(max_seq_ + 1) % 2];
    next.Clear();
    for (const MappedPages::Table& table : mapped_.tables()) {
      if (table.pages == 0 ||
          (has_walked_ &&
           !(present.MayHave(table.first) && mapped_.WasUsed(table)) &&
           !HasHugePage(table)))
        continue;
      if (IsWorthWalking(MappedPages::kTablePages, WalkTable(table)))
        next.Add(table.first);
    }
    if (std::exchange(has_walked_, true)) mapped_.ClearUses();
  }
  ++max_seq_;
}

// Its accessed bit is a level higher, where the filter does not apply.
bool Mglru::HasHugePage(const MappedPages::Table& table) const {
  bool has_one = false;
  if (lists_.may_have_huge_pages())
    mapped_.ForEachOf64(
        table, 0, [&](FrameId frame) { has_one |= lists_[frame].is_huge; });
  return has_one;
}

// Gathering takes no branch, so the host reads all the bits at once.
Mglru::Batch Mglru::AccessedOf64(const MappedPages::Table& table,
                                 size_t first) {
  Batch found;
  size_t entries = 0;
  mapped_.ForEachOf64(table, first, [&](FrameId frame) {
    lists_.CacheFolioAhead(frame);
    found.frames[found.size] = frame;
    found.size += bits_.PeekAccessed(frame) ? 1U : 0U;
    ++entries;
  });
  // The caller counts the others, as it takes their bits.
  bits_.CountScanned(entries - found.size);
  return found;
}

// walk_pte_range. Returns how many pages were accessed.
[[gnu::flatten]] size_t Mglru::WalkTable(const MappedPages::Table& table) {
  size_t accessed = 0;
  for (size_t first = 0; first < MappedPages::kTablePages;
       first += MappedPages::kRowPages) {
    for (const FrameId frame : AccessedOf64(table, first)) {
      const FrameId head = lists_.HeadOf(frame);
      Folio& folio = lists_[head];
      if (folio.list == PageLists::kPassedOver) continue;
      // The first part of a huge page takes the bits of the others.
      if (!bits_.TakeAccessed(frame)) continue;
      if (folio.is_huge) TakeAccessed(head);
      ++accessed;
      ForgetReads(folio);
      Unlabel(folio);
      Label(folio, max_seq_);
    }
  }
  return accessed;
}

// Eviction.

// evict_folios, with shrink_folio_list. Returns how many pages it scanned, or 0
// if the pass cannot go on.
[[gnu::flatten]] size_t Mglru::EvictBatch() {
  Batch batch;
  const TierFeedback::Choice choice = ChooseType();
  size_t scanned = Scan(choice, batch);
  if (scanned == 0)
    scanned = Scan(feedback_.For(choice.type == kAnon ? kFile : kAnon), batch);
  scanned += DropEmptyGenerations() ? 1U : 0U;

  CacheBatchAhead(batch);
  size_t kept = 0;
  for (const FrameId frame : batch) {
    // A look around from an earlier page of the batch may have taken its bit.
    if (ReviveIfWritten(frame) || lists_[frame].is_referenced) {
      batch.frames[kept++] = frame;
    } else if (TakeAccessed(frame)) {
      if (!IsCall(frame) && !lists_[frame].is_huge) LookAround(frame);
      batch.frames[kept++] = frame;
    } else {
      lists_.TakeApart(frame, [&](FrameId part) { AddVictim(part); });
    }
  }
  for (const FrameId frame : std::span(batch.frames).first(kept))
    MakeYoungest(frame);
  return generations() == kFewestGenerations ? 0 : scanned;
}

void Mglru::AddVictim(FrameId frame) {
  LeaveShadow(frame);
  victims_.push_back(frame);
  if (!models_whole_kernel() || !bits_.IsDirty(frame)) return;
  ++written_in_pass_;
  ++being_written_;
}

// It only brings into the host's cache what the batch will read.
void Mglru::CacheBatchAhead(const Batch& batch) {
  for (const FrameId frame : batch) {
    if (!IsCall(frame) && bits_.PeekAccessed(frame)) {
      mapped_.CacheNeighboursAhead(frame);
    } else {
      CacheVictimsPageAhead(frame);
      if (!IsCall(frame)) mapped_.CacheTableAhead(frame);
    }
  }
}

// isolate_folios.
TierFeedback::Choice Mglru::ChooseType() const {
  if (swappiness_ == kMostSwappiness) return feedback_.For(kAnon);
  if (swappiness_ == 1) return feedback_.For(kFile);
  return feedback_.Between({swappiness_, kMostSwappiness - swappiness_});
}

// scan_folios. Returns how many pages it scanned, or 0 if it ran out and
// isolated none.
size_t Mglru::Scan(TierFeedback::Choice choice, Batch& batch) {
  constexpr size_t kMostScanned = 4096;  // MAX_LRU_BATCH.
  const PageType type = choice.type;
  size_t scanned = 0;
  size_t isolated = 0;
  while (scanned < kMostScanned && isolated < most_isolated_) {
    FrameId frame = lists_.PopPassedOver(type);
    if (frame != kNoFrame) {
      Label(lists_[frame], min_seq_);
    } else if (frame = lists_.PopTail(type, ListOf(min_seq_));
               frame == kNoFrame) {
      break;
    }
    if (Sort(frame, choice.highest_tier)) {
      scanned += lists_[frame].pages();
      continue;
    }
    Folio& folio = lists_[frame];
    Unlabel(folio);
    if (lists_.PassOverIfInWindow(frame)) continue;
    // isolate_folio.
    if (!folio.is_referenced) folio.rereads = 0;
    folio.is_referenced = false;
    batch.frames[batch.size++] = frame;
    if (!folio.is_unmapped) mapped_.CachePlaceAhead(frame);
    scanned += folio.pages();
    isolated += folio.pages();
  }
  vmstat_.by_type[type].pgscan += isolated;
  vmstat_.pgrefill += scanned - isolated;
  return isolated > 0 || scanned >= kMostScanned ? scanned : 0;
}

// sort_folio. Returns whether the page belongs in a younger generation, and has
// gone there.
bool Mglru::Sort(FrameId frame, uint32_t highest_tier) {
  Folio& folio = lists_[frame];
  if (folio.generation != ListOf(min_seq_)) {
    lists_.PushHead(frame, folio.generation);
    return true;
  }
  const uint32_t tier = TierFeedback::TierOf(folio.rereads);
  if (tier <= highest_tier && folio.rereads < kMostRereads) return false;
  feedback_.OnEvictOrProtect(folio.type(), tier);
  ForgetReads(folio);
  Unlabel(folio);
  Label(folio, min_seq_ + 1);
  lists_.PushTail(frame, ListOf(min_seq_ + 1));
  return true;
}

// try_to_inc_min_seq. Returns whether it dropped any. Where there is swap, the
// two types drop a generation only together.
bool Mglru::DropEmptyGenerations() {
  const uint64_t before = min_seq_;
  while (generations() > kFewestGenerations &&
         lists_.size(kAnon, ListOf(min_seq_)) +
                 lists_.size(kFile, ListOf(min_seq_)) ==
             0)
    ++min_seq_;
  if (min_seq_ == before) return false;
  feedback_.OnGenerationEnd();
  return true;
}

// lru_gen_look_around. The page's own bit is clear by now.
void Mglru::LookAround(FrameId frame) {
  const MappedPages::Table* const table = mapped_.TableOf(frame);
  if (table == nullptr) return;
  const PageType type = lists_[frame].type();
  size_t accessed = 1;
  for (const FrameId other : AccessedOf64(*table, mapped_.FirstAround(frame))) {
    Folio& folio = lists_[other];
    // Linux stays within one mapping, whose pages have one type.
    if (folio.type() != type || folio.list == PageLists::kPassedOver ||
        folio.is_huge)
      continue;
    bits_.TakeAccessed(other);
    ++accessed;
    if (folio.list == PageLists::kIsolated) {
      folio.is_referenced = true;
    } else if (folio.generation != ListOf(max_seq_)) {
      Leave(other);
      MakeYoungest(other);
      ++vmstat_.pgactivate;
    }
  }
  if (IsWorthWalking(MappedPages::kRowPages, accessed))
    filters_[max_seq_ % 2].Add(table->first);
}

void Mglru::Show(StateWriter& state) const {
  static constexpr std::array kNames = {"youngest", "older", "older still",
                                        "oldest"};
  for (const PageType type : kPageTypes) {
    if (!lists_.may_have(type)) continue;
    if (lists_.has_lookahead()) {
      state.EmptyLine(NameOfList(type, "passed over"));
      lists_.ShowPassedOver(type, state);
    }
    for (size_t age = kMostGenerations; age-- > 0;) {
      state.EmptyLine(NameOfList(type, kNames[age]));
      lists_.Show(type, ListOf(max_seq_ - age), state);
    }
  }
  if (may_have_reads_)
    state.Column("rereads",
                 [&](FrameId frame) { return lists_[frame].rereads; });
}

}  // namespace pagesim
