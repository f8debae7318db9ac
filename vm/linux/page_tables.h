#ifndef PAGESIM_VM_LINUX_PAGE_TABLES_H_
#define PAGESIM_VM_LINUX_PAGE_TABLES_H_

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "trace/event_log.h"
#include "vm/linux/kernel_model.h"

namespace pagesim {

// What follows from the way that a program's page tables come and go: where a
// huge page fits, and how much memory the kernel needs for the program. Neither
// depends on the policy.
struct PageTableHistory {
  // The pages of one aligned 2 MiB. Those that the trace never uses have ids of
  // their own, from `first_stray` on.
  struct HugePage {
    PageAddress first;
    std::array<PageId, kPagesInHugePage> pages;
  };
  struct StrayEnd {
    Position at;
    PageId page;
  };

  // `first_uses` is indexed by PageId. The log must share pages.
  static PageTableHistory Of(std::span<const Position> first_uses,
                             const EventLog& log, bool has_huge_pages,
                             size_t first_stray);

  // By the page whose first use can fill it.
  absl::flat_hash_map<PageId, HugePage> huge_pages;
  size_t strays = 0;
  std::vector<StrayEnd> stray_ends;  // In order.
  uint64_t most_kernel_pages = 0;
};

}  // namespace pagesim

#endif  // PAGESIM_VM_LINUX_PAGE_TABLES_H_
