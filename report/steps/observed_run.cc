#include "report/steps/observed_run.h"

#include "base/status.h"

namespace pagesim {

absl::StatusOr<std::unique_ptr<ObservedRun>> ObservedRun::Make(
    const Trace& trace, const RunConfig& config, SimulationOptions options) {
  if (config.shares > 1)
    return Error("a table shows one memory, so it needs --replacement global");
  std::unique_ptr<ObservedRun> run(new ObservedRun(trace));
  options.observer = run.get();
  PAGESIM_RETURN_IF_ERROR(run->requests_.Prepare(config));
  PAGESIM_ASSIGN_OR_RETURN(Simulation simulation,
                           Simulation::Make(run->requests_, config, options));
  // Within one reference, reclaim can empty each frame, and prefetching fill
  // it.
  const size_t most = 2 * simulation.kernel().frames().size() + 2;
  run->evictions_.reserve(most);
  run->loads_.reserve(most);
  run->frees_.reserve(most);
  run->simulation_.emplace(std::move(simulation));
  return run;
}

void ObservedRun::SkipTo(Position end, Progress* progress) {
  is_recording_ = false;
  trace_.InStretches(served_, end, [&](Position from, Position to) {
    simulation_->ServeUntil(served_ = to);
    if (progress != nullptr) progress->done += to - from;
  });
}

void ObservedRun::StartRecording() {
  is_recording_ = true;
  evictions_.clear();
  loads_.clear();
  frees_.clear();
}

void ObservedRun::Step() {
  StartRecording();
  simulation_->ServeUntil(++served_);
}

void ObservedRun::ApplyDueEvents() {
  StartRecording();
  simulation_->ApplyDueEvents();
}

}  // namespace pagesim
