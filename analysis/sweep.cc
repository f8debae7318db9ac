#include "analysis/sweep.h"

#include <algorithm>
#include <map>
#include <mutex>
#include <utility>

#include "absl/functional/function_ref.h"
#include "base/status.h"
#include "base/text.h"

namespace pagesim {
namespace {

// For each run, the first that must give the same counts. For instance, a
// policy that ignores lookahead need be replayed only once a size.
std::vector<size_t> FirstAlike(std::span<const RunConfig> runs) {
  std::map<std::string, size_t> first;
  std::vector<size_t> alike(runs.size());
  for (size_t i = 0; i < runs.size(); ++i) {
    alike[i] = first.try_emplace(runs[i].Effective().Key(), i).first->second;
  }
  return alike;
}

}  // namespace

Sweep Sweep::Of(std::string name, const Trace& trace,
                const ReplayOptions& options) {
  std::vector<std::string> processes = trace.labels().process_names;
  processes.resize(ProcessesOf(trace.pages()), "0");
  return {std::move(name),
          trace.pages().size(),
          trace.labels().page_size,
          options.warmup,
          options.machine && options.machine->tlb2,
          std::move(processes),
          {},
          options.miss_penalty};
}

absl::Status CheckWarmup(const Trace& trace, uint64_t warmup) {
  if (warmup < trace.references().size()) return absl::OkStatus();
  return Error("--warmup ", warmup, " leaves none of the ",
               Counted(trace.references().size(), "reference"), " to count");
}

absl::StatusOr<Sweep> RunSweep(std::string name, const Trace& trace,
                               std::span<const RunConfig> runs,
                               const ReplayOptions& options, size_t threads) {
  const size_t length = trace.references().size();
  PAGESIM_RETURN_IF_ERROR(CheckWarmup(trace, options.warmup));
  SharedRequests requests(trace.references(), trace.pages(),
                          trace.labels().page_size);
  for (const RunConfig& run : runs)
    PAGESIM_RETURN_IF_ERROR(requests.Prepare(run, threads));

  const std::vector<size_t> alike = FirstAlike(runs);
  std::vector<size_t> firsts;
  // Jobs are numbered through the trials of each run in turn.
  std::vector<uint64_t> jobs_before = {0};
  for (size_t i = 0; i < runs.size(); ++i) {
    if (alike[i] != i) continue;
    firsts.push_back(i);
    jobs_before.push_back(
        jobs_before.back() +
        (runs[i].TakesTrials(options.machine_or_null()) ? options.trials : 1));
  }
  const uint64_t jobs = jobs_before.back();
  if (options.progress != nullptr) options.progress->total = jobs * length;
  if (std::ranges::any_of(runs, [](const RunConfig& run) {
        return run.policy.info->is_external;
      }))
    threads = 1;
  std::vector<absl::StatusOr<RunCounts>> outcomes(runs.size());
  std::vector<Trials> trials(runs.size());
  std::mutex mutex;
  InParallel(jobs, threads, [&](uint64_t job) {
    const auto place = static_cast<size_t>(
        std::ranges::upper_bound(jobs_before, job) - jobs_before.begin() - 1);
    const size_t run = firsts[place];
    RunConfig trial = runs[run];
    trial.seed += job - jobs_before[place];
    absl::StatusOr<RunCounts> outcome = Replay(trace, requests, trial, options);
    const std::lock_guard lock(mutex);
    if (outcome.ok()) trials[run].Add(outcome->paging.loads());
    if (job == jobs_before[place]) outcomes[run] = std::move(outcome);
  });

  Sweep sweep = Sweep::Of(std::move(name), trace, options);
  for (size_t i = 0; i < runs.size(); ++i) {
    PAGESIM_RETURN_IF_ERROR(outcomes[alike[i]].status());
    sweep.runs.push_back({*outcomes[alike[i]], runs[i]});
    if (trials[alike[i]].count() > 1)
      sweep.runs.back().loads = trials[alike[i]].Mean();
  }
  return sweep;
}

}  // namespace pagesim
