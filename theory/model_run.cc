#include "theory/model_run.h"

#include "base/status.h"
#include "theory/weights/lower_bound.h"

namespace pagesim {
namespace {

class Cashier final : public PagingObserver {
 public:
  explicit Cashier(const Problem& problem) : problem_(problem) {}

  double TakeCost() { return std::exchange(cost_, 0); }

 private:
  void OnEvict(const Eviction& /*eviction*/) override {}
  void OnLoad(PageId page, FrameId /*frame*/) override {
    cost_ += problem_.CostOf(page, std::exchange(last_, page));
  }

  const Problem& problem_;
  PageId last_ = kNoPage;
  double cost_ = 0;
};

absl::Status RunEngine(const Trace& trace, const Problem& problem,
                       uint64_t warmup, ModelResult& result) {
  SharedRequests requests(trace.references(), trace.pages(),
                          trace.labels().page_size);
  PAGESIM_RETURN_IF_ERROR(requests.Prepare(result.config));
  Cashier cashier(problem);
  SimulationOptions options{.machine = {}, .warmup = warmup};
  if (problem.has_costs()) options.observer = &cashier;
  PAGESIM_ASSIGN_OR_RETURN(Simulation simulation,
                           Simulation::Make(requests, result.config, options));
  simulation.ServeUntil(warmup);
  simulation.ResetCounts();
  cashier.TakeCost();
  simulation.ServeUntil(problem.length());
  PAGESIM_ASSIGN_OR_RETURN(const RunCounts counts, simulation.Finish());
  result.paging = counts.paging;
  result.cost = problem.has_costs()
                    ? cashier.TakeCost()
                    : static_cast<double>(counts.paging.loads());
  return absl::OkStatus();
}

absl::Status RunAlgorithm(const Algorithm& algorithm, const Problem& problem,
                          uint64_t warmup, const Ledger::OnServed& on_served,
                          ModelResult& result) {
  result.counts_positions = algorithm.sight == Algorithm::Sight::kPositions;
  Ledger ledger(problem, warmup, on_served);
  const absl::Status status = algorithm.serve(problem, ledger);
  if (!status.ok() && &algorithm == &kOptimum && problem.reorder == 1 &&
      problem.metric == nullptr && warmup == 0 && !on_served) {
    result.config.policy.arguments.Rename("opt-lower-bound");
    result.is_lower_bound = true;
    result.paging.references = problem.length();
    result.cost = LowerBoundOnCost(problem);
    return absl::OkStatus();
  }
  PAGESIM_RETURN_IF_ERROR(At(algorithm.name, status));
  PAGESIM_CHECK(ledger.served() == problem.length());
  const Tally& tally = ledger.tally();
  result.paging = {.references = tally.references,
                   .faults = tally.faults,
                   .prefetches = tally.loads - tally.faults,
                   .evictions = tally.evictions,
                   .writebacks = tally.writebacks};
  result.cost = tally.cost;
  result.total_delay = tally.total_delay;
  result.longest_delay = tally.longest_delay;
  return absl::OkStatus();
}

}  // namespace

bool NamesOnlyAnAlgorithm(absl::string_view spec) {
  const std::string name = SpecName(spec);
  return AlgorithmNamed(name) != nullptr && !PolicyChoice::Parse(name).ok();
}

absl::StatusOr<PolicyChoice> ChoiceOfAlgorithm(absl::string_view spec) {
  PAGESIM_ASSIGN_OR_RETURN(Arguments arguments, Arguments::Parse(spec, {}));
  return PolicyChoice{nullptr, std::move(arguments)};
}

PolicyChoice ContenderNamed(const std::string& name) {
  return (NamesOnlyAnAlgorithm(name) ? ChoiceOfAlgorithm(name)
                                     : PolicyChoice::Parse(name))
      .value();
}

const Algorithm* ModelRun::algorithm() const {
  const Algorithm* named = AlgorithmNamed(policy.arguments.label());
  if (policy.info == nullptr || !problem.sizes.empty()) return named;
  return named == &kOptimum && (problem.reorder > 1 || !problem.has_one_cost())
             ? named
             : nullptr;
}

RunConfig ModelRun::Config() const {
  return {policy, frames.value_or(problem.capacity), problem.lookahead,
          problem.seed};
}

absl::Status ModelRun::Validate() const {
  if (problem.metric != nullptr && !problem.has_one_frame())
    return Error("--metric needs --frames 1");
  if (algorithm() != nullptr) return algorithm()->Validate(problem);
  if (!problem.sizes.empty())
    return Error(policy.arguments.label(),
                 " needs pages of one size; give --frames");
  return Config().Validate();
}

bool ModelRun::DependsOnSeed() const {
  return algorithm() != nullptr ? algorithm()->is_randomised
                                : Config().DependsOnSeed();
}

std::string ModelRun::Key() const {
  if (algorithm() == nullptr) return Config().Effective().Key();
  return absl::StrCat(
      algorithm()->name, "/", problem.capacity, "/", problem.reorder, "/",
      algorithm()->sight == Algorithm::Sight::kNone ? 0
                                                    : problem.lookahead.size);
}

absl::StatusOr<ModelResult> RunModel(const Trace& trace, const ModelRun& run,
                                     uint64_t warmup,
                                     const Ledger::OnServed& on_served) {
  ModelResult result{{{}, run.Config()}};
  if (run.algorithm() != nullptr) {
    PAGESIM_RETURN_IF_ERROR(
        RunAlgorithm(*run.algorithm(), run.problem, warmup, on_served, result));
  } else {
    PAGESIM_RETURN_IF_ERROR(RunEngine(trace, run.problem, warmup, result));
    for (Position at = 0; on_served && at < run.problem.length(); ++at)
      on_served(at);
  }
  return result;
}

}  // namespace pagesim
