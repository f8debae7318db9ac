#ifndef PAGESIM_TRACE_LRU_FILTER_H_
#define PAGESIM_TRACE_LRU_FILTER_H_

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "absl/container/btree_map.h"
#include "absl/container/btree_set.h"
#include "absl/container/flat_hash_map.h"
#include "absl/status/statusor.h"
#include "base/progress.h"
#include "trace/access.h"
#include "trace/trace.h"

namespace pagesim {

// Passes on only the accesses that miss in a small LRU. A program makes nearly
// all its accesses to the few pages that it used last, and no sensible policy
// evicts those, so a far shorter trace gives nearly the same faults in any
// memory that is much larger than the filter.
//
// A write that hits turns its page's last miss into a write. If that has been
// passed on already, the write is kept as well. So no page loses its dirtiness.
//
// Linux gives no huge page to a range that is read before it is written. So the
// first read in each such range stays a read, and the write is kept too.
//
// Every system call's access to a file is kept, because Linux counts those.
class LruFilter final : public AccessSink {
 public:
  static constexpr uint64_t kMostPages = uint64_t{1} << 20;
  // Results are good from so many times the filter's size.
  static constexpr uint64_t kSafeFactor = 16;

  LruFilter(size_t pages, AccessSink& sink);

  absl::Status Consume(std::span<const Access> accesses) override;
  absl::Status Apply(const Event& event) override;
  // Passes on what it still holds.
  absl::Status Flush();

  uint64_t passed_on() const { return passed_on_; }

 private:
  static constexpr ProcessId kNoProcess{UINT32_MAX};

  struct Slot {
    PageAddress address = {{}, kNoProcess};
    uint64_t last_use = 0;
    uint64_t miss = 0;  // Its place among the accesses that are kept.
    bool is_written = false;
    bool is_refilled = false;
    bool must_stay_read = false;
  };

  using Key = std::pair<ProcessId, uint64_t>;

  uint32_t& RecentFor(const Access& access) {
    return recent_[Number(access.page) % recent_.size()];
  }
  uint32_t FindOrAdmit(const Access& access);
  uint32_t LeastRecent();
  void KeepWrite(Slot& slot, const Access& access);
  void UpdateOrder();
  void Drop(Key first, Key last);

  AccessSink& sink_;
  std::vector<Slot> slots_;
  absl::flat_hash_map<PageAddress, uint32_t> slot_of_;
  std::array<uint32_t, 1024> recent_{};  // A guess at a page's slot.
  // A heap of last uses and their slots. An entry is brought up to date only
  // when it comes to the top, so a hit costs one store.
  std::vector<std::pair<uint64_t, uint32_t>> by_last_use_;
  uint64_t time_ = 0;
  std::vector<uint32_t> emptied_;

  // The slots in order of address, so that an event finds its own. It is
  // brought up to date only at an event.
  absl::btree_map<Key, uint32_t> in_order_;
  // The slots that have been filled since, each with the address that it had.
  std::vector<std::pair<uint32_t, PageAddress>> refilled_;

  // The ranges of a huge page's size that have been used since they were
  // mapped.
  absl::btree_set<Key> used_ranges_;
  bool reads_zeros_ = false;
  bool maps_files_shared_ = false;
  std::vector<Access> held_;
  uint64_t passed_on_ = 0;
};

// A trace that has been through such a filter, and is labelled so.
absl::StatusOr<Trace> Filtered(const Trace& trace, uint64_t pages,
                               Progress* progress = nullptr);

}  // namespace pagesim

#endif  // PAGESIM_TRACE_LRU_FILTER_H_
