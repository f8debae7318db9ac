#include <utility>

#include "analysis/models/model_grid.h"
#include "analysis/models/model_sweep.h"
#include "cli/commands.h"
#include "cli/console.h"
#include "cli/experiment.h"
#include "cli/flag_effects.h"
#include "cli/grid_flags.h"
#include "cli/save_flags.h"
#include "cli/version.h"
#include "course/course_output.h"
#include "report/shard_file.h"

namespace pagesim {

namespace {

// It extends OutputForm.
enum class RunForm : uint8_t { kTable, kJson, kCsv, kMemsim, kVmsim };

std::string FormatRuns(std::span<const Record> results, RunForm form) {
  if (form == RunForm::kMemsim) return AsMemsim(results[0]);
  if (form == RunForm::kVmsim) return AsVmsim(results[0]);
  return FormatResults(results, static_cast<OutputForm>(form));
}

class RunJob {
 public:
  absl::Status Parse(const Usage& usage, std::span<char*> arguments) {
    const Flags own = {
        {"output", "FORM",
         "table (default), json or csv; memsim or vmsim for those courses' "
         "scripts",
         SetParsed(form_, OneOf<RunForm>(std::array{"table", "json", "csv",
                                                    "memsim", "vmsim"}))},
        TrialsFlag(experiment_.options().trials),
        MissPenaltyFlag(experiment_.options().miss_penalty),
        {"by-process", nullptr, "also give results for each process",
         SetTrue(experiment_.options().counts_by_process)},
        {"shard", "I/N",
         "make only the Ith of N shares of the grid, from 1, and print JSON "
         "for 'pagesim merge'",
         SetParsed(shard_, Shard::Parse)},
        order_.path_flag(
            "save-order",
            "with --reorder, save the requests as they were served")};
    experiment_.OfferModels();
    PAGESIM_RETURN_IF_ERROR(experiment_.Parse(usage, own, arguments));
    if (shard_ && form_.value_or(RunForm::kJson) != RunForm::kJson)
      return Error("a shard is always JSON; give --output to 'pagesim merge'");
    if (experiment_.models() != nullptr &&
        (shard_ || form_ >= RunForm::kMemsim))
      return Error(
          shard_ ? "--shard" : "that --output",
          " is for plain paging, with no reordering, weights or graph");
    if (shard_) shard_->Absorb(kVersion);
    if (order_.path().empty()) return absl::OkStatus();
    if (experiment_.grid().reorders.empty())
      return Error("--save-order needs --reorder");
    PAGESIM_RETURN_IF_ERROR(experiment_.CheckIsNoInput(order_.path()));
    return order_.CheckCreatable();
  }

  absl::Status Run() {
    PAGESIM_RETURN_IF_ERROR(experiment_.ForEachTrace(
        [&](const std::string& name, const Trace& trace) {
          return experiment_.models() != nullptr ? AddModels(name, trace)
                                                 : AddPaging(name, trace);
        }));
    if (shard_)
      return Print(ShardFile{"", *shard_, std::move(results_)}.ToJson());
    if (served_) PAGESIM_RETURN_IF_ERROR(order_.Save(*served_));
    if (served_ && experiment_.models()->reads_weights())
      Say("not carried over: sizes and costs");
    AddRatiosToOpt(results_);
    return order_.path() == "-"
               ? absl::OkStatus()
               : Print(FormatRuns(results_, form_.value_or(RunForm::kTable)));
  }

 private:
  absl::Status AddPaging(const std::string& name, const Trace& trace) {
    PAGESIM_ASSIGN_OR_RETURN(auto runs, experiment_.Runs(trace));
    if (form_ >= RunForm::kMemsim && results_.size() + runs.size() > 1)
      return Error(
          "that --output does not say which run is which; give one trace, one "
          "--policy and one --frames");
    ProgressLine line("replaying");
    const ReplayOptions options = experiment_.Options(line);
    if (shard_) runs = shard_->Deal(name, trace, runs, options);
    PAGESIM_ASSIGN_OR_RETURN(
        const Sweep sweep,
        At(NameInMessages(name),
           RunSweep(name, trace, runs, options, experiment_.threads())));
    std::ranges::move(RecordsOf(sweep), std::back_inserter(results_));
    return absl::OkStatus();
  }

  absl::Status AddModels(const std::string& name, const Trace& trace) {
    PAGESIM_ASSIGN_OR_RETURN(const Instance instance,
                             experiment_.models()->InstanceOf(trace));
    PAGESIM_ASSIGN_OR_RETURN(const auto runs,
                             ModelRuns(experiment_.grid(), instance, Say));
    const RunContext context = experiment_.ContextOf(trace);
    for (const ModelRun& run : runs)
      RecordEffects(run.EffectsOfSettings(context));
    if (!order_.path().empty() && results_.size() + runs.size() > 1)
      return Error(
          "--save-order takes one run; give one trace, one --policy, one size "
          "and one --reorder");
    ProgressLine line("replaying");
    const ReplayOptions options = experiment_.Options(line);
    PAGESIM_ASSIGN_OR_RETURN(
        const auto results,
        At(NameInMessages(name),
           RunModels(trace, runs, options, experiment_.threads(),
                     order_.path().empty() ? nullptr : &served_)));
    const Sweep sweep = Sweep::Of(name, trace, options);
    for (const ModelResult& result : results)
      results_.push_back(RecordOfModel(sweep, instance, result));
    return absl::OkStatus();
  }

  Experiment experiment_;
  std::optional<Shard> shard_;
  std::optional<RunForm> form_;
  SaveFlags order_;
  std::optional<Trace> served_;
  std::vector<Record> results_;
};

}  // namespace

absl::Status RunCommand(std::span<char*> arguments) {
  const Usage usage = {
      "run TRACE... [FLAGS]",
      "Replays each trace and reports what each policy costs. Lists form a "
      "grid, with one result for each combination. TRACE may be compressed, "
      "and - is "
      "standard input. With only a trace, pagesim picks a comparison.",
      {
          "pagesim run gcc.trace.gz",
          "pagesim run --refs \"7 0 1 2 0 3 0 4\" --frames 3",
          "pagesim run gcc.trace.gz --policy lru,opt --frames 16,64 "
          "--lookahead 0,8",
          "pagesim run big.zst --policy lru --memory 1GiB --mmu off --output "
          "json",
          "pagesim run io.csv --policy arc --predictor readahead --prefetch "
          "off,on",
          "pagesim run gcc.trace.gz --policy clock --frames 128 --processes "
          "1,2,4,8",
          "pagesim run gcc.trace.gz --policy lru,greedy-lru --reorder 8,64",
          "pagesim run web.oracleGeneral --cost-model bit --memory 64MiB",
      },
  };
  RunJob job;
  PAGESIM_RETURN_IF_ERROR(job.Parse(usage, arguments));
  return job.Run();
}

}  // namespace pagesim
