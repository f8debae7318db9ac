#include "vm/replay.h"

#include "base/status.h"
#include "base/text.h"

namespace pagesim {

absl::Status CheckWarmup(const Trace& trace, uint64_t warmup) {
  if (warmup < trace.references().size()) return absl::OkStatus();
  return Error("--warmup ", warmup, " leaves none of the ",
               Counted(trace.references().size(), "reference"), " to count");
}

absl::StatusOr<RunCounts> Replay(const Trace& trace,
                                 const SharedReferences& shared,
                                 const RunConfig& config,
                                 const ReplayOptions& options,
                                 absl::FunctionRef<void()> after_warmup) {
  PAGESIM_ASSIGN_OR_RETURN(Simulation simulation,
                           Simulation::Make(shared, config, options));
  const auto serve = [&](Position from, Position to) {
    simulation.ServeUntil(to);
    if (options.progress != nullptr) options.progress->done += to - from;
  };
  trace.InStretches(0, options.warmup, serve);
  simulation.ResetCounts();
  after_warmup();
  trace.InStretches(options.warmup, trace.references().size(), serve);
  return simulation.Finish();
}

absl::StatusOr<PagingCounts> CountPaging(const Trace& trace,
                                         const RunConfig& config,
                                         uint64_t warmup) {
  SharedReferences shared(trace);
  PAGESIM_RETURN_IF_ERROR(shared.Prepare(config));
  PAGESIM_ASSIGN_OR_RETURN(
      const RunCounts counts,
      Replay(trace, shared, config, {{.machine = {}, .warmup = warmup}}));
  return counts.paging;
}

}  // namespace pagesim
