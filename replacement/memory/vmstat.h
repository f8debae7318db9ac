#ifndef PAGESIM_REPLACEMENT_MEMORY_VMSTAT_H_
#define PAGESIM_REPLACEMENT_MEMORY_VMSTAT_H_

#include <array>
#include <cstddef>
#include <cstdint>

namespace pagesim {

// What Linux counts of its own reclaim, by the names of /proc/vmstat.
struct VmStat {
  // There each of these comes twice, with _anon or _file after its name.
  struct OfType {
    uint64_t pgscan = 0;   // Pages that were looked at to be evicted.
    uint64_t pgsteal = 0;  // Those that were.
    uint64_t workingset_refault = 0;   // Loads of a page that had been evicted.
    uint64_t workingset_activate = 0;  // Those that came soon after.
    uint64_t workingset_restore = 0;  // Those that got their old standing back.

    friend bool operator==(const OfType&, const OfType&) = default;
  };

  std::array<OfType, 2> by_type;  // Anonymous pages, then those of files.
  uint64_t pgactivate = 0;
  uint64_t pgdeactivate = 0;
  uint64_t pgrefill = 0;  // Pages that were looked at only to be moved.

  VmStat& operator+=(const VmStat& other) {
    for (size_t type = 0; type < by_type.size(); ++type) {
      for (const auto counter :
           {&OfType::pgscan, &OfType::pgsteal, &OfType::workingset_refault,
            &OfType::workingset_activate, &OfType::workingset_restore})
        by_type[type].*counter += other.by_type[type].*counter;
    }
    pgactivate += other.pgactivate;
    pgdeactivate += other.pgdeactivate;
    pgrefill += other.pgrefill;
    return *this;
  }

  friend bool operator==(const VmStat&, const VmStat&) = default;
};

}  // namespace pagesim

#endif  // PAGESIM_REPLACEMENT_MEMORY_VMSTAT_H_
