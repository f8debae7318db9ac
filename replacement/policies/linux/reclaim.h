// What Linux 6.12's two reclaimers have in common.
//
// We model a memory cgroup that is at its limit. A fault that finds no free
// frame runs *direct reclaim* (try_to_free_mem_cgroup_pages), which aims to
// free a *batch* of 32 pages. It works in passes. A pass at *priority* p scans
// about one in 2^p of the pages. The first pass has priority 12, and each
// further one scans twice as much, until the batch is complete
// (do_try_to_free_pages).
//
// An evicted page leaves a *shadow*: a word that says when it went. A fault on
// a page that has one is a *refault*.

#ifndef PAGESIM_REPLACEMENT_POLICIES_LINUX_RECLAIM_H_
#define PAGESIM_REPLACEMENT_POLICIES_LINUX_RECLAIM_H_

#include <algorithm>
#include <array>
#include <span>
#include <string>
#include <utility>

#include "absl/strings/str_cat.h"
#include "base/containers/id_array.h"
#include "base/containers/large_vector.h"
#include "replacement/family_setups.h"
#include "replacement/policies/linux/page_lists.h"

namespace pagesim {

inline constexpr std::array kLinuxAccesses = {"mapped", "read"};
inline constexpr uint64_t kMostSwappiness = 200;

inline constexpr Parameter kLinuxParameters[] = {
    {"access", 0, 0, 1,
     "mapped is a load or a store; read is a read() of a file, through the "
     "page cache",
     true, kLinuxAccesses},
    {"swappiness", 60, 1, kMostSwappiness,
     "how readily anonymous pages go, rather than those of files; 100 is even"},
};

// The base of both policies.
class LinuxReclaim {
 public:
  void OnLeaveWindow(FrameId frame) { lists_.OnLeaveWindow(frame); }

  // Whether a hit is a read() or a write(), and not a mapped access.
  bool IsCall(FrameId frame) const {
    return may_have_reads_ && lists_[frame].is_unmapped;
  }

  [[gnu::always_inline]] void CacheGhostAhead(PageId page) const {
    shadows_.CacheAhead(page);
  }

 protected:
  static constexpr int kFirstPriority = 12;  // DEF_PRIORITY.
  static constexpr size_t kWholeBatch = 32;  // SWAP_CLUSTER_MAX.
  static constexpr uint32_t kNoShadow = 0;

  LinuxReclaim(const LinuxSetup& setup, size_t lists)
      : frames_(setup.frames),
        bits_(setup.bits),
        vmstat_(setup.vmstat),
        // Linux never runs in so little that a batch would be an eighth of
        // memory.
        batch_(std::clamp<uint64_t>(setup.capacity / 8, 1, kWholeBatch)),
        swappiness_(setup.arguments.Whole("swappiness")),
        are_reads_(setup.arguments.IsOn("access")),
        may_have_reads_(are_reads_ || setup.has_unmapped_pages),
        lists_(setup, lists,
               {!are_reads_,
                may_have_reads_ ||
                    std::ranges::any_of(setup.backings, IsReadFromFile)},
               /*may_have_huge_pages=*/setup.code != nullptr),
        shadows_(frames_.pages(), kNoShadow),
        present_(setup.present),
        addresses_(setup.has_unmapped_pages ? setup.addresses
                                            : std::span<const PageAddress>()),
        backings_(setup.backings),
        code_(setup.code) {
    victims_.reserve(frames_.size());
  }

  // Gives a page that has just been loaded a new Folio.
  Folio& NewFolio(FrameId frame) {
    const size_t page = Index(frames_.PageIn(frame));
    const Backing backing =
        page < backings_.size() ? backings_[page] : Backing::kAnonymous;
    // A private copy of a file's page is anonymous.
    const bool is_file =
        are_reads_ || IsWrittenToFile(backing) ||
        (backing == Backing::kPrivateFile && !bits_.WasEverWritten(frame));
    return lists_[frame] = {.is_file = is_file,
                            .is_unmapped = IsUnmapped(frame)};
  }

  // Whether a system call has loaded the page, which is then no prefetch.
  bool IsLoadedByCall(FrameId frame) const {
    return IsCall(frame) && frames_.PageIn(frame) == present_.page();
  }

  // lru_gen_in_fault, for a page that has just been loaded.
  bool IsLoadedInFault(FrameId frame) const {
    return !IsCall(frame) || (models_whole_kernel() && !are_reads_ &&
                              addresses_[Index(present_.page())].is_mapped());
  }

  bool models_whole_kernel() const { return code_ != nullptr; }

  bool IsCode(FrameId frame) const {
    const size_t page = Index(frames_.PageIn(frame));
    return code_ != nullptr && page < code_->size() && (*code_)[page] &&
           lists_[frame].is_file;
  }

  // Notes a page's new route. Returns whether that counts as a use of the page,
  // as it does when a file's mapping goes with its accessed bit set
  // (zap_pte_range).
  bool FollowRoute(FrameId frame, PageChange change) {
    Folio& folio = lists_[frame];
    if (!folio.is_unmapped) folio.was_accessed = bits_.PeekAccessed(frame);
    folio.is_unmapped = IsUnmapped(frame);
    if (are_reads_ || change != PageChange::kUnmapped || !folio.is_file ||
        folio.is_lazy)
      return false;
    return TakeWasAccessed(folio);
  }

  // folio_mark_lazyfree, for a page that is on no list.
  void MakeLazy(FrameId frame) {
    Folio& folio = lists_[frame];
    bits_.ClearAccessed(frame);
    folio = {
        .is_file = true, .is_unmapped = folio.is_unmapped, .is_lazy = true};
  }
  // Reclaim finds that a lazily freed page has been written since, and makes it
  // anonymous again. Returns whether it did.
  bool ReviveIfWritten(FrameId frame) {
    Folio& folio = lists_[frame];
    if (!folio.is_lazy || !bits_.IsDirty(frame)) return false;
    folio.is_lazy = false;
    folio.is_file = are_reads_;
    return true;
  }

  // Reads of one page in a row count once (filemap_read).
  bool IsRepeat(FrameId frame) {
    const PageId page = frames_.PageIn(frame);
    return std::exchange(last_read_, page) == page;
  }

  void Forget(PageId page) {
    shadows_[page] = kNoShadow;
    if (last_read_ == page) last_read_ = kNoPage;
  }

  // A huge page has one accessed bit, which a use of any part sets.
  bool TakeAccessed(FrameId head) {
    if (!lists_[head].is_huge) [[likely]]
      return TakeAccessedOfPart(head);
    return TakeAccessedOfHugePage(head);
  }

  // The page whose fault is filling a huge page.
  FrameId PresentFrame() const { return frames_.FrameOf(present_.page()); }

  // For a page that is on no list.
  void Steal(FrameId frame, uint32_t shadow) {
    shadows_[frames_.PageIn(frame)] =
        lists_[frame].is_lazy ? kNoShadow : shadow;
    ++vmstat_.by_type[lists_[frame].type()].pgsteal;
  }

  [[gnu::always_inline]] void CacheVictimsPageAhead(FrameId frame) const {
    frames_.CacheAhead(frames_.PageIn(frame));
    shadows_.CacheAhead(frames_.PageIn(frame));
  }

  // Where there are two types, a list's name says which it is of.
  std::string NameOfList(PageType type, const char* name) const {
    if (!lists_.may_have(kAnon) || !lists_.may_have(kFile)) return name;
    return absl::StrCat(name, type == kAnon ? " anon" : " file");
  }

  const FrameTable& frames_;
  FrameBits bits_;
  VmStat& vmstat_;
  size_t batch_;
  uint64_t swappiness_;
  bool are_reads_;
  bool may_have_reads_;
  PageLists lists_;
  IdArray<PageId, uint32_t> shadows_;
  LargeVector<FrameId> victims_;  // Of the reclaim in progress.

 private:
  bool IsUnmapped(FrameId frame) const {
    return are_reads_ ||
           (!addresses_.empty() &&
            !addresses_[Index(frames_.PageIn(frame))].is_mapped());
  }

  // A read() leaves no accessed bit, as it goes through no page table.
  bool TakeAccessedOfPart(FrameId frame) {
    return IsCall(frame) ? TakeWasAccessed(lists_[frame])
                         : bits_.TakeAccessed(frame);
  }

  [[gnu::noinline]] bool TakeAccessedOfHugePage(FrameId head) {
    bool was_accessed = false;
    lists_.ForEachPart(
        head, [&](FrameId part) { was_accessed |= TakeAccessedOfPart(part); });
    return was_accessed;
  }

  static bool TakeWasAccessed(Folio& folio) {
    const bool was_accessed = folio.was_accessed;
    folio.was_accessed = false;
    return was_accessed;
  }

  const Reference& present_;
  std::span<const PageAddress> addresses_;  // Empty if all are mapped.
  std::span<const Backing> backings_;
  const std::vector<bool>* code_;
  PageId last_read_ = kNoPage;
};

}  // namespace pagesim

#endif  // PAGESIM_REPLACEMENT_POLICIES_LINUX_RECLAIM_H_
