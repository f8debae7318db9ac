#include "analysis/models/model_sweep.h"

#include <atomic>
#include <map>

#include "analysis/sweep.h"
#include "base/parallel.h"
#include "base/status.h"
#include "trace/trace_builder.h"

namespace pagesim {
namespace {

class OrderRecorder {
 public:
  explicit OrderRecorder(const Trace& trace) : trace_(trace) {}

  void Add(Position at) {
    constexpr size_t kBatch = 4096;
    batch_.push_back(trace_.AccessAt(at));
    if (batch_.size() == kBatch) Flush();
  }

  absl::StatusOr<Trace> Finish() && {
    Flush();
    PAGESIM_RETURN_IF_ERROR(status_);
    return std::move(builder_).Finish(trace_.labels());
  }

 private:
  void Flush() {
    if (status_.ok() && !batch_.empty()) status_ = builder_.Consume(batch_);
    batch_.clear();
  }

  const Trace& trace_;
  TraceBuilder builder_;
  std::vector<Access> batch_;
  absl::Status status_;
};

// The trials of runs that must give the same counts.
struct Series {
  const ModelRun* run;
  absl::StatusOr<ModelResult> first = absl::UnknownError("");
  std::vector<std::pair<uint64_t, double>> loads_and_costs = {};

  ModelResult ResultFor(const ModelRun& alike) const {
    ModelResult result = *first;
    result.config = alike.Config();
    result.config.policy = first->config.policy;
    result.memory = alike.memory;
    result.reorder = alike.reorder;
    Trials trials;
    for (const auto& [loads, cost] : loads_and_costs) {
      trials.Add(loads);
      result.mean_cost += cost;
    }
    result.mean_cost /= static_cast<double>(trials.count());
    if (trials.count() > 1) result.loads = trials.Mean();
    return result;
  }
};

}  // namespace

absl::StatusOr<std::vector<ModelResult>> RunModels(
    const Trace& trace, std::span<const ModelRun> runs,
    const ReplayOptions& options, size_t threads,
    std::optional<Trace>* served) {
  PAGESIM_RETURN_IF_ERROR(CheckWarmup(trace, options.warmup));
  std::map<std::string, Series> series;
  std::vector<std::pair<Series*, uint64_t>> jobs;
  for (const ModelRun& run : runs) {
    const auto [entry, is_new] = series.try_emplace(run.Key(), Series{&run});
    if (!is_new) continue;
    entry->second.loads_and_costs.resize(
        run.TakesTrials(options.machine_or_null()) ? options.trials : 1);
    for (uint64_t trial = 0; trial < entry->second.loads_and_costs.size();
         ++trial)
      jobs.emplace_back(&entry->second, trial);
    if (run.policy.info != nullptr && run.policy.info->is_external) threads = 1;
  }
  // A search that refuses should do so at once.
  std::ranges::stable_partition(jobs, [](const auto& job) {
    return job.first->run->algorithm() == &kOptimum;
  });
  if (options.progress != nullptr)
    options.progress->total = jobs.size() * trace.references().size();

  std::optional<OrderRecorder> recorder;
  if (served != nullptr) recorder.emplace(trace);
  const Ledger::OnServed record = [&](Position at) { recorder->Add(at); };
  std::atomic<bool> has_failed = false;
  InParallel(jobs.size(), threads, [&](uint64_t job) {
    if (has_failed) return;
    const auto [its, trial] = jobs[job];
    ModelRun run = *its->run;
    run.problem.seed += trial;
    absl::StatusOr<ModelResult> result = RunModel(
        trace, run, options, recorder && trial == 0 ? record : nullptr);
    if (result.ok())
      its->loads_and_costs[trial] = {result->paging.loads(), result->cost};
    if (!result.ok()) has_failed = true;
    if (trial == 0) its->first = std::move(result);
    if (options.progress != nullptr)
      options.progress->done += trace.references().size();
  });
  // A failure does not depend on the seed, so a first trial shows it.
  for (const auto& [its, trial] : jobs) {
    // One that was never started has no message.
    if (!its->first.status().message().empty()) return its->first.status();
  }
  if (served != nullptr) {
    PAGESIM_ASSIGN_OR_RETURN(Trace in_order, std::move(*recorder).Finish());
    served->emplace(std::move(in_order));
  }
  std::vector<ModelResult> results;
  for (const ModelRun& run : runs)
    results.push_back(series.at(run.Key()).ResultFor(run));
  return results;
}

}  // namespace pagesim
