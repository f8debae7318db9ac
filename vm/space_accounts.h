#ifndef PAGESIM_VM_SPACE_ACCOUNTS_H_
#define PAGESIM_VM_SPACE_ACCOUNTS_H_

#include <algorithm>
#include <array>
#include <cstdint>
#include <vector>

#include "base/backing.h"
#include "base/ids.h"

namespace pagesim {

// What only a trace with address spaces can tell. A process's counts are those
// of its own pages, whichever process was running. A shared page belongs to
// the process that used it first.
struct SpaceCounts {
  // Each load is one of these four.
  uint64_t zero_fills = 0;
  uint64_t swap_ins = 0;
  uint64_t file_reads = 0;
  uint64_t copies = 0;
  // Each write-back is one of these two.
  uint64_t swap_outs = 0;
  uint64_t file_writes = 0;

  uint64_t freed_pages = 0;
  uint64_t freed_frames = 0;  // The freed pages that were resident.
  uint64_t violations = 0;
  uint64_t read_only_violations = 0;  // Among the violations.
  uint64_t peak_resident_pages = 0;

  friend bool operator==(const SpaceCounts&, const SpaceCounts&) = default;
};

// Keeps those counts for the whole machine, and for each process.
class SpaceAccounts {
 public:
  using Counter = uint64_t SpaceCounts::*;

  explicit SpaceAccounts(size_t processes) : by_process_(processes) {}

  const SpaceCounts& total() const { return total_.counts; }
  const SpaceCounts& Of(ProcessId process) const {
    return by_process_[Index(process)].counts;
  }

  void Count(ProcessId process, Counter counter) {
    for (Account* account : AccountsOf(process)) ++(account->counts.*counter);
  }

  // A page of the process has taken a frame, or left one.
  void OnEnter(ProcessId process) {
    for (Account* account : AccountsOf(process)) {
      uint64_t& peak = account->counts.peak_resident_pages;
      peak = std::max(peak, ++account->resident);
    }
  }
  void OnLeave(ProcessId process) {
    for (Account* account : AccountsOf(process)) --account->resident;
  }

  void ResetCounts() {
    total_.Reset();
    for (Account& account : by_process_) account.Reset();
  }

 private:
  struct Account {
    SpaceCounts counts;
    uint64_t resident = 0;

    void Reset() { counts = {.peak_resident_pages = resident}; }
  };

  std::array<Account*, 2> AccountsOf(ProcessId process) {
    return {&total_, &by_process_[Index(process)]};
  }

  Account total_;
  std::vector<Account> by_process_;
};

// What decides where a page is loaded from, besides its backing.
struct LoadFacts {
  bool is_first;
  bool is_in_swap;
  bool is_overwritten;  // Nothing of its old content is wanted.
};

inline SpaceAccounts::Counter OriginOfLoad(Backing backing, LoadFacts load) {
  if (load.is_overwritten) return &SpaceCounts::zero_fills;
  if (load.is_in_swap && !IsWrittenToFile(backing))
    return &SpaceCounts::swap_ins;
  if (IsReadFromFile(backing)) return &SpaceCounts::file_reads;
  return backing == Backing::kCopy && load.is_first ? &SpaceCounts::copies
                                                    : &SpaceCounts::zero_fills;
}

inline SpaceAccounts::Counter DestinationOfWrite(Backing backing) {
  return IsWrittenToFile(backing) ? &SpaceCounts::file_writes
                                  : &SpaceCounts::swap_outs;
}

}  // namespace pagesim

#endif  // PAGESIM_VM_SPACE_ACCOUNTS_H_
