#include "analysis/bounds.h"

#include <optional>

#include "absl/strings/str_cat.h"
#include "analysis/sweep.h"
#include "cli/commands.h"
#include "cli/console.h"
#include "cli/flags.h"
#include "cli/grid_flags.h"
#include "cli/output_flags.h"
#include "cli/trace_flags.h"
#include "report/theorem_report.h"

namespace pagesim {
namespace {

std::string LettersOf(const PagingSetting& setting) {
  return absl::StrCat(
      "k = ", setting.frames, ", h = ", setting.opt_frames, " for opt, ",
      setting.lookahead.size > 0
          ? kLookaheadModelNames[Index(setting.lookahead.model)]
          : "no",
      " lookahead",
      setting.lookahead.size > 0 ? absl::StrCat(" l = ", setting.lookahead.size)
                                 : "",
      setting.miss_penalty
          ? absl::StrCat(", miss penalty s = ", *setting.miss_penalty)
          : "");
}

absl::StatusOr<Estimate> MeasureRatio(const Bound& bound,
                                      const PagingSetting& setting,
                                      const Trace& trace,
                                      const ReplayOptions& options,
                                      uint64_t seed) {
  const std::vector<RunConfig> runs = {
      {PolicyChoice::Parse(bound.subject).value(), setting.frames,
       setting.lookahead, seed},
      {PoliciesNamed({"opt"})[0], setting.opt_frames}};
  PAGESIM_ASSIGN_OR_RETURN(
      const Sweep sweep, RunSweep("", trace, runs, options, AvailableCores()));
  const PagingCounts& counts = sweep.runs[0].paging;
  Estimate cost = sweep.runs[0].loads.value_or(
      Estimate{1, static_cast<double>(counts.loads())});
  auto least = static_cast<double>(sweep.runs[1].paging.loads());
  if (bound.is_of_access_time) {
    const double penalty = setting.miss_penalty.value_or(0);
    cost = {cost.trials, TotalAccessTime(counts.references, cost.mean, penalty),
            cost.margin * penalty};
    least = TotalAccessTime(counts.references, least, penalty);
  }
  return Estimate{cost.trials, RatioOfLoads(cost.mean, least),
                  cost.margin / std::max(least, 1.0)};
}

}  // namespace

absl::Status BoundsCommand(std::span<char*> arguments) {
  const Usage usage = {
      "bounds [TRACE] [FLAGS]",
      "Prints each proven bound on the competitive ratio that applies, with "
      "its theorem. Given a trace, it sets the measured ratio beside each "
      "upper bound.",
      {"pagesim bounds --frames 16 --lookahead 4",
       "pagesim bounds gcc.trace.gz --frames 16 --lookahead 4 --trials 20",
       "pagesim bounds --frames 16 --opt-frames 8"},
  };
  std::optional<uint64_t> frames;
  std::optional<uint64_t> opt_frames;
  PagingSetting setting{};
  ReplayOptions options{{.machine = {}}};
  uint64_t seed = 1;
  OutputForm form = OutputForm::kTable;
  TraceFlags traces;
  const Flags flags = {{"frames", "K", "", SetParsed(frames, CountIn(1))},
                       {"lookahead", "L", "(default: 0)",
                        SetParsed(setting.lookahead.size, CountIn(0))},
                       LookaheadModelFlag(setting.lookahead.model),
                       OptFramesFlag(opt_frames),
                       {"references", "M",
                        "the length of a trace, for weak lookahead's theorems",
                        SetParsed(setting.length, CountIn(1)), 'n'},
                       MissPenaltyFlag(setting.miss_penalty),
                       WarmupFlag(options.warmup),
                       TrialsFlag(options.trials),
                       SeedFlag(seed),
                       FormFlag(form)};
  PAGESIM_ASSIGN_OR_RETURN(
      const auto operands,
      ParseFlags(usage, {flags, traces.flags()}, arguments));
  if (!frames) return Error("give --frames");
  setting.frames = *frames;
  setting.opt_frames = opt_frames.value_or(*frames);
  if (setting.opt_frames > setting.frames)
    return Error("with more frames for opt, no ratio is bounded");

  std::optional<Trace> trace;
  if (!operands.empty() || traces.is_typed()) {
    if (setting.length) return Error("give a trace or --references, not both");
    PAGESIM_ASSIGN_OR_RETURN(trace, traces.LoadOne(operands));
    PAGESIM_RETURN_IF_ERROR(CheckWarmup(*trace, options.warmup));
    setting.length = trace->references().size() - options.warmup;
  }
  std::vector<MeasuredBound> bounds;
  for (const Bound& bound : PagingBounds(setting)) {
    bounds.push_back({bound});
    if (!trace || bound.kind != Bound::Kind::kUpper) continue;
    PAGESIM_ASSIGN_OR_RETURN(
        bounds.back().ratio,
        MeasureRatio(bound, setting, *trace, options, seed));
  }
  return Print(FormatBounds(bounds, LettersOf(setting), form));
}

}  // namespace pagesim
