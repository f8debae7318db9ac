#ifndef PAGESIM_TRACE_PAGE_NUMBERING_H_
#define PAGESIM_TRACE_PAGE_NUMBERING_H_

#include <bit>
#include <cstdint>
#include <span>

#include "absl/status/status.h"
#include "base/ids.h"
#include "base/large_vector.h"
#include "trace/access.h"

namespace pagesim {

// Gives pages their PageIds, in order of first appearance. This is most of the
// cost of reading a binary trace. So low page numbers index a plain array, and
// the others a table that is ours rather than Abseil's: it finds a page in one
// cache line, not two, and a batch's lines can be fetched ahead.
class PageNumbering {
 public:
  PageNumbering() : slots_(kFirstSlots) {}

  // Fills one reference for each access. Fails past kMostPages.
  absl::Status Translate(std::span<const Access> accesses,
                         Reference* references);

  // By PageId.
  LargeVector<PageAddress>& pages() { return pages_; }

 private:
  static constexpr size_t kFirstSlots = 1024;
  static constexpr uint64_t kMostDirectPages = uint64_t{1} << 22;

  struct Slot {
    VirtualPage page{};
    ProcessId process{};
    PageId id = kNoPage;
  };

  static bool IsDirect(const Access& access) {
    return Number(access.page) < kMostDirectPages &&
           access.process == ProcessId{};
  }

  void TranslateDirect(std::span<const Access> accesses, Reference* references);
  void TranslateAny(std::span<const Access> accesses, Reference* references);
  size_t Home(VirtualPage page, ProcessId process) const;
  Slot& Probe(size_t home, VirtualPage page, ProcessId process);
  void ReserveSlots(size_t more);
  PageId FindDirect(const Access& access);
  PageId Add(const Access& access);

  LargeVector<PageAddress> pages_;
  LargeVector<PageId> direct_;
  LargeVector<Slot> slots_;  // Linear probing, a power of two, half empty.
  size_t slots_used_ = 0;
  int home_shift_ = 64 - std::countr_zero(kFirstSlots);
};

}  // namespace pagesim

#endif  // PAGESIM_TRACE_PAGE_NUMBERING_H_
