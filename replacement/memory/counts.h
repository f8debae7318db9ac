#ifndef PAGESIM_REPLACEMENT_MEMORY_COUNTS_H_
#define PAGESIM_REPLACEMENT_MEMORY_COUNTS_H_

#include <cstdint>

namespace pagesim {

struct PagingCounts {
  uint64_t references = 0;
  uint64_t faults = 0;
  uint64_t prefetches = 0;
  uint64_t evictions = 0;
  uint64_t writebacks = 0;
  // Among the write-backs, those of a page that stayed resident.
  uint64_t early_writebacks = 0;
  // Times that the policy read a frame's accessed bit.
  uint64_t frames_scanned = 0;
  // Pages that --prefetch loaded and the trace then asked for, and among them
  // those that it had to wait for.
  uint64_t used_prefetches = 0;
  uint64_t late_prefetches = 0;

  uint64_t hits() const { return references - faults; }
  // The cost of an algorithm, as the papers count it.
  uint64_t loads() const { return faults + prefetches; }

  PagingCounts& operator+=(const PagingCounts& other) {
    references += other.references;
    faults += other.faults;
    prefetches += other.prefetches;
    evictions += other.evictions;
    writebacks += other.writebacks;
    early_writebacks += other.early_writebacks;
    frames_scanned += other.frames_scanned;
    used_prefetches += other.used_prefetches;
    late_prefetches += other.late_prefetches;
    return *this;
  }

  friend bool operator==(const PagingCounts&, const PagingCounts&) = default;
};

}  // namespace pagesim

#endif  // PAGESIM_REPLACEMENT_MEMORY_COUNTS_H_
