// The optimum when a referenced page need not be kept.
//
// This is the usual optimum of a slightly larger problem. That has extra room,
// enough for any one page, and a filler page that takes all of the extra room,
// costs nothing, and is referenced after each real reference. So a real page
// can pass through the extra room, but cannot stay there.

#include <algorithm>
#include <optional>
#include <vector>

#include "base/status.h"
#include "theory/algorithm.h"

namespace pagesim {
namespace {

// Makes `ledger` hold what `larger` holds, and serves reference `at`.
void Imitate(const Problem& problem, const Ledger& larger, Position at,
             std::vector<PageId>& held, Ledger& ledger) {
  const PageId page = problem.PageAt(at);
  const bool needs_load = ledger.Lacks(page);
  if (!needs_load) ledger.Serve(at);
  std::erase_if(held, [&](PageId other) {
    if (!larger.Holds(other)) ledger.Evict(other);
    return !larger.Holds(other);
  });
  if (!needs_load) return;
  if (!larger.Holds(page)) return ledger.Bypass(at);
  ledger.Load(held.emplace_back(page));
  ledger.Serve(at);
}

absl::Status ServeWithBypassing(const Problem& problem, Ledger& ledger) {
  uint64_t extra = 1;
  std::vector<double> costs;
  for (uint32_t index = 0; index < problem.pages; ++index) {
    const PageId page{index};
    if (!problem.IsTooLarge(page))
      extra = std::max(extra, problem.SizeOf(page));
    costs.push_back(problem.WeightOf(page));
  }
  costs.push_back(0);
  // A page that is too large must not fit with the extra room either.
  std::vector<uint64_t> sizes;
  for (const uint64_t size : problem.sizes)
    sizes.push_back(size > problem.capacity ? size + extra : size);
  if (!sizes.empty()) sizes.push_back(extra);
  std::vector<Reference> references;
  for (const Reference reference : problem.references) {
    references.push_back(reference);
    references.emplace_back(static_cast<PageId>(problem.pages), false);
  }

  constexpr uint64_t kAmpleRoom = UINT64_MAX / 2;
  const Problem larger = {
      .references = references,
      .pages = problem.pages + 1,
      .capacity = std::min(problem.capacity, kAmpleRoom) + extra,
      .sizes = sizes,
      .costs = costs,
      .search_steps = problem.search_steps};
  std::vector<PageId> held;
  std::optional<Ledger> larger_ledger;
  larger_ledger.emplace(larger, 0, [&](Position at) {
    if (at % 2 == 1) Imitate(problem, *larger_ledger, at / 2, held, ledger);
  });
  return kOptimum.serve(larger, *larger_ledger);
}

}  // namespace

const Algorithm kBypassingOptimum = {
    .name = "opt-bypass",
    .summary = "the exact optimum, if a referenced page need not be kept",
    .takes_sizes = true,
    .is_offline = true,
    .check =
        [](const Problem& problem) {
          return problem.metric == nullptr && problem.reorder == 1
                     ? absl::OkStatus()
                     : Error(
                           "opt-bypass cannot be combined with --metric or "
                           "--reorder");
        },
    .serve = ServeWithBypassing,
};

}  // namespace pagesim
