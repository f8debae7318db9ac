#include "analysis/blame/blame.h"

#include <algorithm>
#include <functional>
#include <tuple>
#include <utility>

#include "base/parallel.h"
#include "base/status.h"

namespace pagesim {
namespace {

std::optional<RunConfig> WithLookahead(RunConfig config) {
  config.lookahead = {std::max(Blame::kLookahead, config.lookahead.size)};
  config.predictor = {};
  config.prefetch = true;
  if (!config.Validate().ok() || !config.Effective().prefetch) return {};
  return config;
}

}  // namespace

std::vector<uint32_t> Blame::Ranking(BlameView view) const {
  const auto weight = [&](uint32_t line) {
    const Charge& charge = charges.views[Index(view)][line];
    // A page that is read ahead refaults, but hardly costs any time.
    return std::tuple(charge.lost_nanoseconds, charge.refaults,
                      charge.writebacks, charge.first_loads,
                      charge.first_load_nanoseconds);
  };
  std::vector<uint32_t> lines;
  for (uint32_t line = 0; line < charges.views[Index(view)].size(); ++line) {
    if (weight(line) != decltype(weight(line))()) lines.push_back(line);
  }
  std::ranges::stable_sort(lines, std::greater(), weight);
  return lines;
}

absl::StatusOr<Blame> BlameRun(const Trace& trace, const RunConfig& config,
                               const ReplayOptions& options, size_t threads,
                               Remedies remedies) {
  if (config.shares > 1)
    return Error(
        "blame follows one memory, so it cannot be combined with --replacement "
        "per-process");
  PAGESIM_RETURN_IF_ERROR(CheckWarmup(trace, options.warmup));
  std::vector<RunConfig> runs = {config};
  if (remedies == Remedies::kTried) {
    runs.push_back({PolicyNamed("opt"), config.frames});
    if (const auto ahead = WithLookahead(config); ahead && options.machine)
      runs.push_back(*ahead);
  }
  SharedReferences shared(trace);
  shared.AllowSummaries();
  for (const RunConfig& run : runs)
    PAGESIM_RETURN_IF_ERROR(shared.Prepare(run, threads));
  if (!trace.stacks().empty()) PAGESIM_RETURN_IF_ERROR(trace.Unpack());
  Suspects suspects = Suspects::Of(trace);

  Expect(options.progress, runs.size() * trace.references().size());
  std::vector<absl::StatusOr<Charges>> charges(runs.size());
  InParallel(runs.size(), config.policy.needs_main_thread() ? 1 : threads,
             [&](uint64_t task) {
               // The run with lookahead takes longest, and so starts first.
               const size_t index = (task + 2) % runs.size();
               ReplayOptions own = options;
               if (index > 0) own.every = 0;
               if (index == 1) own.machine.reset();
               charges[index] =
                   ChargeRun(trace, suspects, shared, runs[index], own);
             });
  for (const auto& each : charges) PAGESIM_RETURN_IF_ERROR(each.status());
  if (charges[0]->run.is_killed())
    return Error(
        "the program is killed in so little memory; give it more, or let it "
        "swap");
  Blame blame = {config, std::move(suspects.regions), *std::move(charges[0])};
  if (runs.size() > 1) blame.under_opt = *std::move(charges[1]);
  if (runs.size() > 2 && !charges[2]->run.is_killed())
    blame.with_lookahead = *std::move(charges[2]);
  return blame;
}

}  // namespace pagesim
