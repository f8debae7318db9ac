// The active and inactive lists of Linux 6.12 (2024), which come close to least
// recently used (LRU). They are in mm/vmscan.c, mm/workingset.c and mm/swap.c.
// linux/reclaim.h describes batches, priorities and shadows.
//
// The idea is that a page must be used twice before it is trusted. A new page
// goes on the *inactive* list, from which all victims come. If it is used again
// there, it is *activated*. The *active* list is drained back into the inactive
// one whenever it has grown too long.
//
//                      activate: found in use twice
//                  +------------------------------------+
//                  |                                    v
//     evict <-- [ tail   inactive   head ] <------ [ tail   active   head ]
//                                     ^   deactivate                  ^
//                                     |                               |
//                                   load              a refault that came soon
//
// Linux does not see a mapped access. It finds the accessed bit set when the
// page reaches the tail, and the first time it only sets the page's
// *referenced* flag. It does see a read(), which sets that flag or activates
// the page at once.
//
// A page that is reused just too slowly for the inactive list would fault for
// ever, while stale active pages stayed. So Linux counts the pages that leave
// the inactive list, by eviction or by activation, and a shadow holds that
// count. At a refault the difference is the *refault distance*: how much longer
// the list would have had to be. If the other lists could have spared so much,
// the page comes back active, and competes with their pages.
//
// Anonymous pages and those of files each have such a pair of lists. Scanning
// is shared between the two types by swappiness, and by what each has lately
// *cost* in transfers and in scans that freed nothing.
//
// docs/linux.md gives the error against a real kernel, and the departures.

#ifndef PAGESIM_REPLACEMENT_POLICIES_LINUX_LRU_H_
#define PAGESIM_REPLACEMENT_POLICIES_LINUX_LRU_H_

#include <array>
#include <span>

#include "replacement/family_setups.h"
#include "replacement/policies/linux/reclaim.h"

namespace pagesim {

class LinuxLru : public LinuxReclaim {
 public:
  static constexpr PolicyInfo kInfo = {
      .name = "linux-lru",
      .sees = Sees::kBits,
      .hooks = kOnHit | kOnFree | kChooseVictims | kOnChange,
      .needs = OfHits::kLastUses,
      .parameters = kLinuxParameters};
  static constexpr PolicyDescription kDescription = {
      .summary = "Linux's active and inactive lists, with refault distances.",
      .reason = "found unused at the tail of the inactive list"};

  // The active pages that Linux allows for each inactive one, where the two
  // lists hold so many.
  static size_t InactiveRatio(size_t pages);

  explicit LinuxLru(const LinuxSetup& setup) : LinuxReclaim(setup, 2) {}

  void OnLoad(FrameId frame) {
    Folio& folio = NewFolio(frame);
    const uint32_t shadow = shadows_[frames_.PageIn(frame)];
    lists_.PushHead(frame, shadow != kNoShadow && Refault(folio, shadow)
                               ? kActive
                               : kInactive);
    if (IsLoadedByCall(frame) && !IsRepeat(frame)) MarkAccessed(frame);
  }

  void OnHit(FrameId frame) {
    if (IsCall(frame) && !IsRepeat(frame)) MarkAccessed(frame);
  }

  std::span<const FrameId> ChooseVictims(Cause cause);
  void OnEvict(FrameId frame);
  void OnFree(PageId page, FrameId frame);
  void OnChange(FrameId frame, PageChange change);
  bool IsInWorkingSet(FrameId frame) const {
    return lists_[frame].is_workingset;
  }
  void Show(StateWriter& state) const;

 private:
  static constexpr uint32_t kInactive = 0;
  static constexpr uint32_t kActive = 1;

  // A shadow is [ departures : 30 | PG_workingset | 1 ]. Like Linux's, its
  // count wraps round.
  static constexpr uint32_t kWasWorkingset = 2;
  static constexpr uint32_t kOneDeparture = 4;

  // What one pass may scan, by type and list.
  using Quotas = std::array<std::array<size_t, 2>, 2>;

  // workingset_refault. Returns whether the page comes back active.
  bool Refault(Folio& folio, uint32_t shadow) {
    const PageType type = folio.type();
    VmStat::OfType& counts = vmstat_.by_type[type];
    ++counts.workingset_refault;
    const size_t distance =
        (departures_ - (shadow & ~(kOneDeparture - 1))) / kOneDeparture;
    // The page itself is resident, and on no list yet.
    if (distance > frames_.resident() - 1 - Inactive(type)) return false;
    departures_ += kOneDeparture;
    is_thrashing_[type] = true;
    ++counts.workingset_activate;
    if ((shadow & kWasWorkingset) != 0) {
      folio.is_workingset = true;
      NoteCost(type, 1, 0);
      ++counts.workingset_restore;
    }
    return true;
  }

  size_t Inactive(PageType type) const {
    return lists_.size(type, kInactive) + lists_.passed_over(type);
  }
  bool IsInactiveLow(PageType type) const;

  void MarkAccessed(FrameId frame);
  void NoteCost(PageType type, size_t transfers, size_t rotations);
  void RunPass(int priority, bool must_deactivate);
  Quotas QuotasFor(int priority, bool may_deactivate_files) const;
  static bool WindDown(const Quotas& whole, Quotas& left);
  void ShrinkActive(PageType type, size_t count);
  bool ShrinkInactive(PageType type, size_t count);
  void LeaveShadow(FrameId frame);

  uint32_t departures_ = 0;  // nonresident_age, in units of kOneDeparture.
  std::array<uint64_t, 2> costs_{};
  // A refault has come back active since the last reclaim.
  std::array<bool, 2> is_thrashing_{};
};

}  // namespace pagesim

#endif  // PAGESIM_REPLACEMENT_POLICIES_LINUX_LRU_H_
