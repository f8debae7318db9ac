// Between the public types and the internal ones. It is not public itself.

#ifndef PAGESIM_PAGESIM_BRIDGE_H_
#define PAGESIM_PAGESIM_BRIDGE_H_

#include "absl/status/statusor.h"
#include "base/status.h"
#include "pagesim/config.h"
#include "replacement/counts.h"
#include "replacement/run_config.h"

namespace pagesim {

inline absl::StatusOr<RunConfig> InternalConfig(const v1::Config& config) {
  PAGESIM_ASSIGN_OR_RETURN(PolicyChoice policy,
                           PolicyChoice::Parse(config.policy));
  if (Index(config.lookahead_model) >= kLookaheadModelNames.size())
    return Error("there is no such lookahead model");
  RunConfig run{
      std::move(policy),
      config.frames,
      {config.lookahead, static_cast<LookaheadModel>(config.lookahead_model)},
      config.seed};
  PAGESIM_RETURN_IF_ERROR(run.Validate());
  return run;
}

inline v1::Counts PublicCounts(const PagingCounts& counts) {
  return {.references = counts.references,
          .hits = counts.hits(),
          .faults = counts.faults,
          .prefetches = counts.prefetches,
          .loads = counts.loads(),
          .evictions = counts.evictions,
          .writebacks = counts.writebacks};
}

}  // namespace pagesim

#endif  // PAGESIM_PAGESIM_BRIDGE_H_
