// The offline fault-model algorithm, from Irani, "Page Replacement with Multi-
// Size Pages and Applications to Web Caching" (1997). Its faults are within a
// factor of O(log k) of the optimum, which is NP-hard to find.
//
// Pages whose sizes have the same whole logarithm form a class. A reference
// adds its page to memory. If that overflows, every class gives up the two
// pages that are needed last. The referenced page may be one of them, so this
// algorithm can let a page bypass memory.

#include <bit>

#include "theory/algorithm.h"
#include "theory/next_use_order.h"

namespace pagesim {
namespace {

absl::Status ServeOfma(const Problem& problem, Ledger& ledger) {
  const auto classes = static_cast<size_t>(std::bit_width(problem.capacity));
  NextUseOrder by_class(problem, classes);
  for (Position now = 0; now < problem.length(); ++now) {
    const PageId page = problem.PageAt(now);
    if (problem.IsTooLarge(page)) {
      ledger.Serve(now);
      continue;
    }
    const auto own =
        static_cast<size_t>(std::bit_width(problem.SizeOf(page))) - 1;
    by_class.Erase(own, page);
    by_class.OnReference(now);
    by_class.Insert(own, page);
    const bool overflows = ledger.Lacks(page) && !ledger.HasRoomFor(page);
    bool bypasses = false;
    for (size_t turn = 0; overflows && turn < 2 * classes; ++turn) {
      if (by_class.Empty(turn / 2)) continue;
      const PageId victim = by_class.TakeNeededLast(turn / 2);
      bypasses |= victim == page;
      if (victim != page) ledger.Evict(victim);
    }
    if (bypasses) {
      ledger.Bypass(now);
    } else {
      // Two pages of its own class have gone, and they were larger together.
      if (ledger.Lacks(page)) ledger.Load(page);
      ledger.Serve(now);
    }
  }
  return absl::OkStatus();
}

}  // namespace

const Algorithm kOfma = {
    .name = "ofma",
    .summary =
        "with sizes, offline: each class of sizes gives up the two pages that "
        "are needed last; a page may bypass memory",
    .takes_sizes = true,
    .is_offline = true,
    .check = NextUseOrder::CheckLength,
    .serve = ServeOfma,
};

}  // namespace pagesim
