#include "analysis/measured_bounds.h"

#include "analysis/sweep.h"
#include "base/parallel.h"
#include "base/status.h"
#include "theory/list_update/list_algorithm.h"

namespace pagesim {
namespace {

Estimate RatioFor(const Bound& bound, const PagingSetting& setting,
                  const RunResult& result, double least) {
  Estimate cost = result.loads.value_or(Estimate{1, result.cost});
  if (bound.is_of_access_time) {
    const double penalty = setting.miss_penalty.value_or(0);
    const uint64_t references = result.paging.references;
    cost = {cost.trials, TotalAccessTime(references, cost.mean, penalty),
            cost.margin * penalty};
    least = TotalAccessTime(references, least, penalty);
  }
  return {cost.trials, RatioOfCosts(cost.mean, least),
          cost.margin / std::max(least, 1.0)};
}

}  // namespace

absl::Status MeasureBounds(std::span<MeasuredBound> bounds,
                           const PagingSetting& setting,
                           const Instance& instance, const ModelRun& run,
                           const ReplayOptions& options) {
  std::vector<ModelRun> runs = {run};
  runs[0].policy = ContenderNamed("opt");
  runs[0].frames = setting.opt_frames;
  std::vector<MeasuredBound*> measured;
  for (MeasuredBound& entry : bounds) {
    if (entry.bound.kind != Bound::Kind::kUpper) continue;
    measured.push_back(&entry);
    runs.emplace_back(run).policy = ContenderNamed(entry.bound.subject);
    runs.back().lookahead = setting.lookahead;
  }
  for (const ModelRun& each : runs)
    PAGESIM_RETURN_IF_ERROR(each.Validate(instance.Given()));
  PAGESIM_ASSIGN_OR_RETURN(
      const Sweep sweep,
      RunSweep("", instance, RunList::Of(runs), options, AvailableCores()));
  const std::vector<RunResult>& results = sweep.runs;
  if (results[0].is_lower_bound)
    return Error(
        "this trace is too large for the exact optimum; shorten it with "
        "--limit");
  for (size_t i = 0; i < measured.size(); ++i)
    measured[i]->ratio =
        RatioFor(measured[i]->bound, setting, results[i + 1], results[0].cost);
  return absl::OkStatus();
}

absl::Status MeasureBounds(std::span<MeasuredBound> bounds,
                           const ListProblem& problem) {
  const auto costs_of = [&](const std::string& name) {
    return ListChoice::Parse(name)->Run(problem);
  };
  const absl::StatusOr<ListCosts> dynamic = costs_of("opt");
  for (auto& [bound, ratio] : bounds) {
    const absl::StatusOr<ListCosts> least =
        bound.conditions == Bound::kAgainstStatic ? costs_of("static-opt")
                                                  : dynamic;
    if (bound.kind != Bound::Kind::kUpper || !least.ok()) continue;
    PAGESIM_ASSIGN_OR_RETURN(const ListCosts costs, costs_of(bound.subject));
    ratio = {1, RatioOfCosts(static_cast<double>(costs.total()),
                             static_cast<double>(least->total()))};
  }
  return absl::OkStatus();
}

}  // namespace pagesim
