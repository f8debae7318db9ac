#include "analysis/curve.h"

#include <algorithm>
#include <cmath>
#include <functional>
#include <ranges>
#include <utility>

#include "base/status.h"
#include "base/text.h"
#include "trace/page_sample.h"
#include "vm/plan.h"

namespace pagesim {
namespace {

bool IsFromStack(const RunConfig& config, const ReplayOptions& options) {
  const RunConfig run = config.Effective();
  const std::string& policy = run.policy.arguments.label();
  return (policy == "lru" || policy == "opt") && run.lookahead.size == 0 &&
         !run.watermarks && run.shares == 1 && !options.machine &&
         !options.counts_by_process;
}

std::vector<Curve::Series> SeriesOf(std::span<const RunConfig> runs,
                                    const ReplayOptions& options) {
  std::vector<Curve::Series> all;
  std::map<std::string, size_t> index_of;
  for (size_t run = 0; run < runs.size(); ++run) {
    RunConfig sizeless = runs[run];
    sizeless.frames = 0;
    sizeless.watermarks.reset();
    const size_t index =
        index_of.try_emplace(sizeless.Key(), all.size()).first->second;
    all.resize(index_of.size());
    all[index].runs.push_back(run);
    all[index].is_from_stack = IsFromStack(runs[run], options);
  }
  for (Curve::Series& series : all)
    std::ranges::stable_sort(series.runs, {},
                             [&](size_t run) { return runs[run].frames; });
  return all;
}

// Whether the seed changes a run's counts. Only trying can tell that of a
// user's policy. The fewer the loads, the likelier two seeds agree by chance.
absl::StatusOr<bool> DependsOnSeed(const Trace& trace, const RunResult& result,
                                   ReplayOptions options) {
  RunConfig run = result.config;
  if (!SeedMayChangeLoads(run, options.machine_or_null())) return false;
  if (!run.policy.info->is_external) return true;
  options.progress = nullptr;
  SharedRequests requests(trace.references(), trace.pages(),
                          trace.labels().page_size);
  PAGESIM_RETURN_IF_ERROR(requests.Prepare(run));
  for (int tries = result.paging.loads() < 10'000 ? 32 : 2; tries > 0;
       --tries) {
    ++run.seed;
    PAGESIM_ASSIGN_OR_RETURN(const RunCounts other,
                             Replay(trace, requests, run, options));
    if (other.paging != result.paging) return true;
  }
  return false;
}

absl::Status FindAnomalies(const Trace& trace, const Sweep& sweep,
                           const ReplayOptions& options,
                           Curve::Series& series) {
  for (size_t i = 1; i < series.runs.size(); ++i) {
    const RunResult& smaller = sweep.runs[series.runs[i - 1]];
    const RunResult& larger = sweep.runs[series.runs[i]];
    // Linux's watermarks change with the size, and can take back more than it
    // gives.
    if (larger.config.watermarks == smaller.config.watermarks &&
        larger.paging.loads() > smaller.paging.loads())
      series.anomalies.push_back(series.runs[i]);
  }
  if (series.anomalies.empty()) return absl::OkStatus();
  // Where chance has a say, a rise would be noise.
  PAGESIM_ASSIGN_OR_RETURN(
      const bool is_noise,
      DependsOnSeed(trace, sweep.runs[series.anomalies[0]], options));
  if (is_noise) series.anomalies.clear();
  return absl::OkStatus();
}

uint64_t Times(uint64_t count, double factor) {
  return static_cast<uint64_t>(
      std::min(std::round(static_cast<double>(count) * factor), 0x1p63));
}

RunConfig Shrunk(RunConfig run, double share) {
  const bool fits = run.lookahead.size < run.frames;
  run.frames = Times(run.frames, share);
  run.lookahead.size = Times(run.lookahead.size, share);
  if (fits) run.lookahead.size = std::min(run.lookahead.size, run.frames - 1);
  return run;
}

// A few hot pages make the sample's own number of references erratic, but
// hardly its faults. So those are scaled, and hits are what is left.
PagingCounts Enlarged(const PagingCounts& sample, double share,
                      uint64_t references) {
  return {
      .references = references,
      .faults = std::min(Times(sample.faults, 1 / share), references),
      .prefetches = Times(sample.prefetches, 1 / share),
      .evictions = Times(sample.evictions, 1 / share),
      .writebacks = Times(sample.writebacks, 1 / share),
      .early_writebacks = Times(sample.early_writebacks, 1 / share),
      .frames_scanned = Times(sample.frames_scanned, 1 / share),
      .used_prefetches = Times(sample.used_prefetches, 1 / share),
  };
}

}  // namespace

std::vector<uint64_t> SpreadOfSizes(size_t least, size_t pages, size_t points) {
  std::vector<uint64_t> sizes = {least};
  const bool takes_all = pages - least < 2 * points;
  for (size_t left = takes_all ? pages - least : points - 1; left > 0; --left) {
    // The least ratio, in thousandths, that reaches `pages` in the steps left.
    // Unlike pow, this is the same on every platform.
    const auto reaches = [&](uint64_t ratio) {
      auto size = static_cast<double>(sizes.back());
      for (size_t step = 0; step < left; ++step)
        size = size * static_cast<double>(ratio) / 1000;
      return size >= static_cast<double>(pages);
    };
    const auto ratios =
        std::views::iota(uint64_t{1000}, uint64_t{1000} * pages);
    const uint64_t ratio =
        takes_all ? 0
                  : *std::ranges::partition_point(ratios, std::not_fn(reaches));
    sizes.push_back(std::clamp<uint64_t>(sizes.back() * ratio / 1000,
                                         sizes.back() + 1, pages - left + 1));
  }
  sizes.back() = pages;
  return sizes;
}

absl::StatusOr<Curve> DrawCurve(std::string name, const Trace& trace,
                                std::span<const RunConfig> runs,
                                const ReplayOptions& options, size_t threads) {
  std::vector<RunConfig> replayed;
  std::ranges::copy_if(
      runs, std::back_inserter(replayed),
      [&](const RunConfig& run) { return !IsFromStack(run, options); });
  Curve curve;
  PAGESIM_ASSIGN_OR_RETURN(curve.sweep, RunSweep(std::move(name), trace,
                                                 replayed, options, threads));
  const std::vector<RunResult> results = std::exchange(curve.sweep.runs, {});
  auto next_result = results.begin();
  for (const RunConfig& run : runs) {
    if (!IsFromStack(run, options)) {
      curve.sweep.runs.push_back(*next_result++);
      continue;
    }
    const std::string& policy = run.policy.arguments.label();
    if (!curve.stacks.contains(policy)) {
      if (options.progress != nullptr)
        options.progress->total += trace.references().size();
      PAGESIM_ASSIGN_OR_RETURN(
          StackCurve stack,
          policy == "opt"
              ? StackCurve::OfOpt(trace, options.warmup, options.progress)
              : StackCurve::OfLru(trace, options.warmup, options.progress));
      curve.stacks.emplace(policy, std::move(stack));
    }
    RunResult& result = curve.sweep.runs.emplace_back();
    result.config = run;
    result.paging = curve.stacks.at(policy).At(run.frames);
  }
  curve.series = SeriesOf(runs, options);
  for (Curve::Series& series : curve.series)
    PAGESIM_RETURN_IF_ERROR(FindAnomalies(trace, curve.sweep, options, series));
  return curve;
}

absl::StatusOr<Curve> EstimateCurve(std::string name, const Trace& trace,
                                    std::span<const RunConfig> runs,
                                    ReplayOptions options, size_t threads,
                                    double rate) {
  const auto is_plain = [](const RunConfig& run) {
    return run.predictor.is_oracle() && !run.prefetch && !run.watermarks &&
           run.shares == 1;
  };
  if (options.machine || options.counts_by_process ||
      !std::ranges::all_of(runs, is_plain)) {
    return Error(
        "--sample estimates plain paging, with no MMU, predictor, prefetching, "
        "watermarks or split by process");
  }
  const uint64_t warmup = options.warmup;
  PAGESIM_RETURN_IF_ERROR(CheckWarmup(trace, warmup));
  PAGESIM_ASSIGN_OR_RETURN(const PageSample sample,
                           SamplePages(trace, rate, runs.front().seed, warmup));
  const double share = static_cast<double>(sample.trace.pages().size()) /
                       static_cast<double>(trace.pages().size());
  std::vector<RunConfig> shrunk;
  shrunk.reserve(runs.size());
  for (const RunConfig& run : runs) {
    shrunk.push_back(Shrunk(run, share));
    if (shrunk.back().frames == 0)
      return Error("this sample leaves nothing of ",
                   Counted(run.frames, "frame"), "; raise --sample");
    if (shrunk.back().lookahead.size == 0 && run.Effective().lookahead.size > 0)
      return Error("this sample leaves nothing of a lookahead of ",
                   run.lookahead.size, "; raise --sample");
  }
  options.warmup = sample.warmup;
  PAGESIM_ASSIGN_OR_RETURN(Curve curve, DrawCurve(std::move(name), sample.trace,
                                                  shrunk, options, threads));

  curve.sweep.pages = trace.pages().size();
  curve.sweep.warmup = warmup;
  for (size_t i = 0; i < runs.size(); ++i) {
    RunResult& result = curve.sweep.runs[i];
    result.config = runs[i];
    result.paging =
        Enlarged(result.paging, share, trace.references().size() - warmup);
  }
  curve.series = SeriesOf(runs, options);
  curve.stacks.clear();
  curve.sample_rate = rate;
  return curve;
}

}  // namespace pagesim
