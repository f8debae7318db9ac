// The imagined memory of Trust&Doubt. A phase ends just before its (k+1)th
// distinct page, and a page's first reference in a phase is its *arrival*,
// which marks it. When a phase begins, the pages in memory that the last one
// did not reference are *ancient*. The others are *stale*, and get random
// priorities.
//
// Ancient pages are evicted first. After them, a fault evicts the unmarked
// stale page with the lowest priority, as randomised marking would. That is the
// doubt. The trust comes in through *records*, one for each new page that
// arrives:
//
//     trusted  --the target is referenced-->  doubted
//        ^                                      |
//        +----its period ends, and doubles------+
//
// A record has a *target*, the least recently used page that the adviser does
// not hold. While the record is trusted its target stays out of memory, and an
// unmarked page has come back in its place. A reference to the target shows
// that the advice was bad, so the record picks another, but waits for a period
// before it evicts that. Periods are counted in arrivals.

#ifndef PAGESIM_REPLACEMENT_POLICIES_PARTS_TRUST_AND_DOUBT_RULE_H_
#define PAGESIM_REPLACEMENT_POLICIES_PARTS_TRUST_AND_DOUBT_RULE_H_

#include <cstdint>

#include "base/containers/id_array.h"
#include "base/containers/large_vector.h"
#include "base/containers/min_tree.h"
#include "base/random.h"
#include "replacement/family_setups.h"
#include "replacement/policy_state.h"

namespace pagesim {

class TrustAndDoubtRule final : public Adviser {
 public:
  TrustAndDoubtRule(Adviser& adviser, size_t frames, size_t pages,
                    uint64_t seed);

  // This serves the adviser too.
  void Serve(Reference reference, OnChange on_change) override;
  void Free(PageId page) override;
  bool Holds(PageId page) const override {
    return slot_of_[page] != kNone && slots_[slot_of_[page]].is_held;
  }

  void Show(StateWriter& state) const;

 private:
  static constexpr size_t kNone = SIZE_MAX;

  enum class Role : uint8_t { kGone, kAncient, kUnmarked, kMarked };

  // A page of this phase. The slots of the stale pages are in order of
  // priority.
  struct Slot {
    PageId page = kNoPage;
    Role role = Role::kGone;
    bool is_held = false;
    uint64_t last_use = 0;
    size_t target_of = kNone;  // A record.
  };

  struct Record {
    size_t target = kNone;  // A slot.
    bool is_trusted = true;
    uint64_t period = 1;
  };

  // Places, of which some have a key.
  class Ranking {
   public:
    explicit Ranking(size_t size) : keys_(size) {}
    void Set(size_t place, bool is_member, uint64_t key);
    uint64_t KeyOf(size_t place) const { return keys_[place]; }
    // The first place with the least key, or kNone.
    size_t Least() { return members_ > 0 ? keys_.LeastFrom(0) : kNone; }

   private:
    MinTree keys_;
    size_t members_ = 0;
  };

  void StartPhase(PageId first);
  size_t Mark(PageId page);
  void MakeRoom(OnChange on_change);
  void PickTarget(size_t record);
  void RestartDueRecords(OnChange on_change);
  void SetHeld(size_t slot, bool is_held, OnChange on_change);
  void Forget(size_t slot);
  // Brings the four rankings up to date with a slot.
  void Rank(size_t slot);

  Adviser& adviser_;
  size_t frames_;
  Random random_;
  IdArray<PageId, size_t> slot_of_;
  LargeVector<Slot> slots_;
  LargeVector<Record> records_;
  size_t held_ = 0;
  uint64_t time_ = 0;
  uint64_t arrivals_ = 0;

  Ranking ancient_;  // The next to go first.
  Ranking
      evictable_;  // The unmarked pages in memory, the lowest priority first.
  Ranking loadable_;  // Those that may come back, the highest priority first.
  Ranking pickable_;  // The next target first.
  Ranking due_;       // Records, by the arrival at which they restart.
};

}  // namespace pagesim

#endif  // PAGESIM_REPLACEMENT_POLICIES_PARTS_TRUST_AND_DOUBT_RULE_H_
