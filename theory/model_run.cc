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
                       SimulationOptions options, ModelResult& result) {
  SharedRequests requests(trace.references(), trace.pages(),
                          trace.labels().page_size);
  PAGESIM_RETURN_IF_ERROR(requests.Prepare(result.config));
  Cashier cashier(problem);
  if (problem.has_costs()) options.observer = &cashier;
  PAGESIM_ASSIGN_OR_RETURN(Simulation simulation,
                           Simulation::Make(requests, result.config, options));
  simulation.ServeUntil(options.warmup);
  simulation.ResetCounts();
  cashier.TakeCost();
  simulation.ServeUntil(problem.length());
  PAGESIM_ASSIGN_OR_RETURN(const RunCounts counts, simulation.Finish());
  static_cast<RunCounts&>(result) = counts;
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

bool ModelRun::TakesTrials(const MachineConfig* machine) const {
  return algorithm() != nullptr ? algorithm()->is_randomised
                                : Config().TakesTrials(machine);
}

std::vector<SettingEffect> ModelRun::EffectsOfSettings(
    const RunContext& context) const {
  const auto unless = [](bool has_effect, const char* why_not) {
    return has_effect ? nullptr : why_not;
  };
  constexpr const char* kNoMachine =
      "with reordering or weights, which have no MMU";
  if (algorithm() == nullptr) {
    auto effects = pagesim::EffectsOfSettings(Config(), context);
    effects.push_back(
        {"mmu on", unless(context.machine != nullptr, kNoMachine)});
    return effects;
  }
  constexpr const char* kNotPaging = "on an algorithm that is no paging policy";
  constexpr const char* kNotRandom = "on a run in which nothing is random";
  constexpr const char* kBlind = "on an algorithm that takes no lookahead";
  const Algorithm::Sight sight = algorithm()->sight;
  std::vector<SettingEffect> effects = {
      {"mmu on", context.machine != nullptr ? kNotPaging : kNoMachine, true},
      {"seed", unless(algorithm()->is_randomised, kNotRandom)},
      {"trials", unless(algorithm()->is_randomised, kNotRandom)},
      {"lookahead", unless(sight != Algorithm::Sight::kNone, kBlind)},
      {"lookahead-model",
       sight == Algorithm::Sight::kPositions
           ? "on an algorithm whose lookahead counts positions"
           : unless(sight == Algorithm::Sight::kWindow &&
                        problem.lookahead.size > 0,
                    "without a lookahead"),
       sight == Algorithm::Sight::kPositions}};
  for (const char* flag : kMachineFlags) effects.push_back({flag, kNotPaging});
  return effects;
}

std::string ModelRun::Key() const {
  if (algorithm() == nullptr) return Config().Effective().Key();
  return absl::StrCat(
      algorithm()->name, "/", problem.capacity, "/", problem.reorder, "/",
      algorithm()->sight == Algorithm::Sight::kNone ? 0
                                                    : problem.lookahead.size);
}

absl::StatusOr<ModelResult> RunModel(const Trace& trace, const ModelRun& run,
                                     const SimulationOptions& options,
                                     const Ledger::OnServed& on_served) {
  ModelResult result{{{}, run.Config()}};
  if (run.algorithm() != nullptr) {
    PAGESIM_RETURN_IF_ERROR(RunAlgorithm(*run.algorithm(), run.problem,
                                         options.warmup, on_served, result));
  } else {
    PAGESIM_RETURN_IF_ERROR(RunEngine(trace, run.problem, options, result));
    for (Position at = 0; on_served && at < run.problem.length(); ++at)
      on_served(at);
  }
  return result;
}

}  // namespace pagesim
