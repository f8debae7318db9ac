#include "analysis/curve.h"

#include <optional>
#include <utility>

#include "cli/commands.h"
#include "cli/console.h"
#include "cli/experiment.h"
#include "cli/flag_effects.h"
#include "cli/grid_flags.h"
#include "report/curve_report.h"

namespace pagesim {

namespace {

// Sets a spread of sizes, from the least that is of use to one that holds every
// page.
void PickSizes(const Instance& instance, size_t points,
               std::optional<double> rate, Grid& grid) {
  grid.frames.clear();
  grid.memory_bytes.clear();
  if (instance.has_sizes()) {
    grid.memory_bytes =
        SpreadOfSizes(instance.largest_size(), instance.total_size(), points);
    return;
  }
  // A sample says little of a memory that it shrinks to a few frames.
  constexpr double kFewFrames = 8;
  const size_t pages = instance.trace().most_live_pages();
  const auto least = static_cast<uint64_t>(
      std::min(rate ? kFewFrames / *rate : 1, static_cast<double>(pages)));
  grid.frames = SpreadOfSizes(least, pages, points);
}

// What the flags of run need here, and the defaults that differ.
absl::Status SettleGrid(Experiment& experiment, bool samples) {
  Grid& grid = experiment.grid();
  if (grid.policies.empty() && !experiment.uses_models())
    grid.policies = PoliciesNamed({"lru", "opt"});
  // Its default follows the frames, and so would make no curve.
  if (grid.lookaheads.empty() && grid.AsksForQueue())
    return Error("with --predictor or --prefetch, a curve needs --lookahead");
  if (samples && experiment.uses_models())
    return Error(
        "--sample estimates plain paging, with no reordering, weights or "
        "graph");
  RecordEffect("points", !grid.has_sizes(), "with --frames or --memory");
  // It picks the sample.
  if (samples) RecordEffect("seed", true, nullptr);
  return absl::OkStatus();
}

}  // namespace

absl::Status CurveCommand(std::span<char*> arguments) {
  const Usage usage = {
      "curve TRACE... [FLAGS]",
      "Gives faults against the size of memory. For lru and opt it is exact at "
      "every size, from stack distances. Other policies, and lookahead, are "
      "replayed at a spread of sizes, or at those of --frames. Unlike run, it "
      "defaults to --policy lru,opt and --mmu off.",
      {
          "pagesim curve gcc.trace.gz",
          "pagesim curve --refs \"1 2 3 4 1 2 5 1 2 3 4 5\" --policy fifo,lru",
          "pagesim curve big.zst --policy lru --output csv > lru.csv",
          "pagesim curve big.zst --policy arc,s3-fifo --sample 0.01",
      },
  };
  constexpr uint64_t kMostPoints = 10'000;
  constexpr uint64_t kUsualPoints = 24;
  std::optional<uint64_t> points;
  std::optional<double> rate;
  OutputForm form = OutputForm::kTable;
  Experiment experiment(/*has_mmu=*/false);
  const Flags own = {
      FormFlag(form),
      TrialsFlag(experiment.options().trials),
      {"points", "N",
       "sizes in the spread; a trace of up to 2N pages gets every size "
       "(default: 24)",
       SetParsed(points, CountIn(2, kMostPoints))},
      {"sample", "RATE",
       "estimate the spread from this share of the pages, such as 0.01",
       SetParsed(rate, RealIn(1e-9, 1))},
  };
  experiment.OfferModels();
  PAGESIM_RETURN_IF_ERROR(experiment.Parse(usage, own, arguments));
  PAGESIM_RETURN_IF_ERROR(SettleGrid(experiment, rate.has_value()));
  const bool picks_sizes = !experiment.grid().has_sizes();

  std::vector<Curve> curves;
  const auto draw = [&](const std::string& name,
                        const Trace& trace) -> absl::Status {
    PAGESIM_ASSIGN_OR_RETURN(const Instance instance,
                             experiment.InstanceOf(trace));
    if (picks_sizes && instance.cost_model() == CostModel::kMetric)
      return Error(
          "--metric has only one size of memory, so it makes no curve; use "
          "run");
    if (picks_sizes)
      PickSizes(instance, points.value_or(kUsualPoints), rate,
                experiment.grid());
    PAGESIM_ASSIGN_OR_RETURN(const RunList runs, experiment.Runs(instance));
    ProgressLine line("replaying");
    const ReplayOptions options = experiment.Options(line);
    absl::StatusOr<Curve> curve =
        rate ? EstimateCurve(name, trace, runs, options, experiment.threads(),
                             *rate)
             : DrawCurve(name, instance, runs, options, experiment.threads());
    if (!curve.ok()) return At(NameInMessages(name), curve.status());
    curves.push_back(*std::move(curve));
    return absl::OkStatus();
  };
  PAGESIM_RETURN_IF_ERROR(experiment.ForEachTrace(draw));

  for (const Curve& curve : curves) {
    constexpr double kFewPages = 1000;
    if (rate && static_cast<double>(curve.sweep.pages) * *rate < kFewPages)
      Say("the sample has under 1,000 pages, so the estimate is rough");
    if (form != OutputForm::kTable)
      std::ranges::for_each(DescribeAnomalies(curve), Say);
  }
  return ReportCurves(curves, form, picks_sizes, Print);
}

}  // namespace pagesim
