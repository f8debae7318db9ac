// The multi-generational least-recently-used lists (MGLRU) of Linux 6.12 (2024;
// the lru_gen functions of mm/vmscan.c). linux/reclaim.h describes batches,
// priorities and shadows.
//
// The idea is to find accessed bits by walking page tables, where they lie side
// by side, and not by visiting the pages one at a time. Pages are sorted into
// two to four *generations*, by when they were last found in use.
//
//                 min_seq                                 max_seq
//     evict <-- [ oldest ] [ older ] [ second youngest ] [ youngest ]
//                     |        ^                           ^   ^   ^
//                     |      read()                  aging |   |   | mapped
//                     fault
//                     +--------- found accessed ---------------+
//
// *Aging* walks the page tables, labels each accessed page as youngest, and
// opens a new generation. A page with a new label stays in its old list until
// eviction meets it there. Aging runs when the generations are too few or too
// uneven.
//
// *Eviction* takes pages from the oldest generation, and never from the
// youngest two. A page that it finds accessed becomes youngest. It then also
// *looks around* that page's entry in the page table, because neighbours are
// often in use together.
//
// The two help each other. Aging walks only the tables in a Bloom filter: those
// in which the last walk, or a look around since, found many accessed pages. It
// also skips a table that has not been used at all since the last walk.
//
// A read() sets no accessed bit. Such a page starts among the oldest, and its
// reads are counted. linux/tier_feedback.h decides how many earn it one more
// generation.
//
// docs/linux.md gives the error against a real kernel, and the departures.

#ifndef PAGESIM_REPLACEMENT_POLICIES_MGLRU_H_
#define PAGESIM_REPLACEMENT_POLICIES_MGLRU_H_

#include <array>
#include <span>

#include "replacement/family_setups.h"
#include "replacement/policies/linux/mapped_pages.h"
#include "replacement/policies/linux/reclaim.h"
#include "replacement/policies/linux/table_filter.h"
#include "replacement/policies/linux/tier_feedback.h"

namespace pagesim {

class Mglru : public LinuxReclaim {
 public:
  static constexpr PolicyInfo kInfo = {
      .name = "mglru",
      .sees = Sees::kBits,
      .hooks = kOnHit | kOnFree | kChooseVictims | kOnChange,
      .needs = OfHits::kLastUses,
      .parameters = kLinuxParameters};
  static constexpr PolicyDescription kDescription = {
      .summary = "Linux's generations, aged by walking the page tables.",
      .reason = "found unused in the oldest generation"};

  explicit Mglru(const LinuxSetup& setup);

  void OnLoad(FrameId frame);

  void OnHit(FrameId frame) {
    if (!IsCall(frame)) return mapped_.MarkUsed(frame);
    if (!IsRepeat(frame)) CountRead(frame);
  }

  std::span<const FrameId> ChooseVictims(Cause cause);
  void OnEvict(FrameId frame);
  void OnFree(PageId page, FrameId frame);
  void OnChange(FrameId frame, PageChange change);
  bool IsInWorkingSet(FrameId frame) const { return lists_[frame].rereads > 0; }
  void Show(StateWriter& state) const;

  [[gnu::always_inline]] void CacheGhostAhead(PageId page) const {
    LinuxReclaim::CacheGhostAhead(page);
    mapped_.CacheAddressAhead(page);
  }

 private:
  static constexpr uint64_t kFewestGenerations = 2;
  static constexpr uint64_t kMostGenerations = 4;
  static constexpr uint32_t kMostRereads = 4;
  static constexpr size_t kMostIsolated = 64;  // MIN_LRU_BATCH.

  // A shadow is [ min_seq : 28 | rereads : 3 | 1 ].
  static constexpr int kSeqShift = 4;

  // The pages that one scan has taken off the lists, or that one look at a
  // table has found.
  struct Batch {
    std::array<FrameId, kMostIsolated> frames;
    size_t size = 0;

    const FrameId* begin() const { return frames.data(); }
    const FrameId* end() const { return frames.data() + size; }
  };

  static uint32_t ListOf(uint64_t seq) { return seq % kMostGenerations; }
  uint64_t generations() const { return max_seq_ - min_seq_ + 1; }
  uint64_t SeqOfColdPages() const {
    return min_seq_ + (generations() == kMostGenerations ? 1 : 0);
  }

  void CountRead(FrameId frame);
  void Refault(Folio& folio, uint32_t shadow, bool is_in_fault);

  // Each page in a list is counted under its label.
  void Label(Folio& folio, uint64_t seq);
  void Unlabel(const Folio& folio) {
    labelled_[folio.type()][folio.generation] -= folio.pages();
  }
  void Enter(FrameId frame, uint64_t seq);
  void Leave(FrameId frame);
  void MakeYoungest(FrameId frame);

  void RunPass(int priority);
  size_t PagesInGenerations() const;
  bool ShouldAge() const;
  bool WasScheduled();
  void Age();
  Batch AccessedOf64(const MappedPages::Table& table, size_t first);
  bool HasHugePage(const MappedPages::Table& table) const;
  size_t WalkTable(const MappedPages::Table& table);

  size_t EvictBatch();
  void AddVictim(FrameId frame);
  size_t Freed() const { return victims_.size() - being_written_; }
  void CacheBatchAhead(const Batch& batch);
  TierFeedback::Choice ChooseType() const;
  size_t Scan(TierFeedback::Choice choice, Batch& batch);
  bool Sort(FrameId frame, uint32_t highest_tier);
  bool DropEmptyGenerations();
  void LookAround(FrameId frame);
  void LeaveShadow(FrameId frame);

  size_t most_isolated_;
  MappedPages mapped_;
  TierFeedback feedback_;
  // The next walk's filter is at max_seq_ % 2, and it fills the other.
  std::array<TableFilter, 2> filters_;
  bool has_walked_ = false;
  bool has_run_since_walk_ = false;
  // A dirty victim's frame is free only once it has been written. Under a model
  // of the whole kernel that takes until the end of the next pass, so reclaim
  // goes on meanwhile, and frees more than it meant to.
  size_t being_written_ = 0;
  size_t written_in_pass_ = 0;
  uint64_t repeated_agings_ = 0;
  uint64_t min_seq_ = 0;
  uint64_t max_seq_ = kMostGenerations - 1;
  std::array<std::array<size_t, kMostGenerations>, 2> labelled_{};
};

}  // namespace pagesim

#endif  // PAGESIM_REPLACEMENT_POLICIES_MGLRU_H_
