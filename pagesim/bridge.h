// Between the public types and the internal ones. It is not public itself.

#ifndef PAGESIM_PAGESIM_BRIDGE_H_
#define PAGESIM_PAGESIM_BRIDGE_H_

#include <optional>

#include "absl/status/statusor.h"
#include "base/status.h"
#include "pagesim/config.h"
#include "replacement/memory/counts.h"
#include "vm/plan.h"
#include "vm/run_config.h"

namespace pagesim {

inline absl::StatusOr<RunConfig> InternalConfig(const v1::Config& config,
                                                Source source) {
  PAGESIM_ASSIGN_OR_RETURN(PolicyChoice policy,
                           PolicyChoice::Parse(config.policy));
  if (Index(config.lookahead_model) >= kModelsOfThePapers)
    return Error("there is no such lookahead model");
  RunConfig run{
      std::move(policy),
      config.frames,
      {config.lookahead, static_cast<LookaheadModel>(config.lookahead_model)},
      config.seed};
  PAGESIM_RETURN_IF_ERROR(CheckDefined(run, source));
  return run;
}

// For RunOptions or LiveOptions. None without an MMU.
template <typename Options>
absl::StatusOr<std::optional<MachineConfig>> InternalMachine(
    const Options& options) {
  std::optional<MachineConfig> machine;
  if (!options.mmu) return machine;
  const TlbConfig& tlb =
      machine.emplace().tlb = {options.tlb_entries, options.tlb_ways};
  if (tlb.entries == 0 || tlb.entries > TlbConfig::kMostEntries ||
      tlb.ways == 0 || tlb.entries % tlb.ways != 0)
    return Error("a TLB needs 1 to ", TlbConfig::kMostEntries,
                 " entries, and ways that divide them");
  return machine;
}

inline v1::Counts PublicCounts(const PagingCounts& counts,
                               std::optional<uint64_t> tlb_misses) {
  return {.references = counts.references,
          .hits = counts.hits(),
          .faults = counts.faults,
          .prefetches = counts.prefetches,
          .loads = counts.loads(),
          .evictions = counts.evictions,
          .writebacks = counts.writebacks,
          .tlb_hits = tlb_misses ? counts.references - *tlb_misses : 0,
          .tlb_misses = tlb_misses.value_or(0)};
}

}  // namespace pagesim

#endif  // PAGESIM_PAGESIM_BRIDGE_H_
