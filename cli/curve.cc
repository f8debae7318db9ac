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

// A sample says little of a memory that it shrinks to a few frames.
std::vector<uint64_t> SizesFor(size_t pages, size_t points,
                               std::optional<double> rate) {
  constexpr double kFewFrames = 8;
  const auto least = static_cast<uint64_t>(
      std::min(rate ? kFewFrames / *rate : 1, static_cast<double>(pages)));
  return SpreadOfSizes(least, pages, points);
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
  const Flags own = {
      FormFlag(form),
      {"points", "N",
       "sizes in the spread; a trace of up to 2N pages gets every size "
       "(default: 24)",
       SetParsed(points, CountIn(2, kMostPoints))},
      {"sample", "RATE",
       "estimate the spread from this share of the pages, such as 0.01",
       SetParsed(rate, RealIn(1e-9, 1))},
  };
  Experiment experiment(/*has_mmu=*/false);
  PAGESIM_RETURN_IF_ERROR(experiment.Parse(usage, own, arguments));
  Grid& grid = experiment.grid();
  if (grid.policies.empty()) grid.policies = PoliciesNamed({"lru", "opt"});
  // Its default follows the frames, and so would make no curve.
  if (grid.lookaheads.empty() && grid.AsksForQueue())
    return Error("with --predictor or --prefetch, a curve needs --lookahead");
  const bool picks_sizes = grid.frames.empty() && grid.memory_bytes.empty();
  RecordEffect("points", picks_sizes, "with --frames or --memory");
  // It picks the sample.
  if (rate) RecordEffect("seed", true, nullptr);

  std::vector<Curve> curves;
  const auto draw = [&](const std::string& name,
                        const Trace& trace) -> absl::Status {
    if (picks_sizes)
      grid.frames =
          SizesFor(trace.pages().size(), points.value_or(kUsualPoints), rate);
    PAGESIM_ASSIGN_OR_RETURN(const auto runs, experiment.Runs(trace));
    ProgressLine line("replaying");
    const ReplayOptions options = experiment.Options(line);
    absl::StatusOr<Curve> curve =
        rate ? EstimateCurve(name, trace, runs, options, experiment.threads(),
                             *rate)
             : DrawCurve(name, trace, runs, options, experiment.threads());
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
