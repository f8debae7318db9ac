#include <utility>

#include "cli/commands.h"
#include "cli/console.h"
#include "cli/experiment.h"
#include "cli/grid_flags.h"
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

}  // namespace

absl::Status RunCommand(std::span<char*> arguments) {
  const Usage usage = {
      "run TRACE... [FLAGS]",
      "Replays each trace and reports what each policy costs. Lists form a "
      "grid, "
      "with one result for each combination. TRACE may be compressed, and - is "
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
      },
  };
  Experiment experiment;
  std::optional<Shard> shard;
  std::optional<RunForm> form;
  const Flags own = {
      {"output", "FORM",
       "table (default), json or csv; memsim or vmsim for those courses' "
       "scripts",
       SetParsed(form, OneOf<RunForm>(std::array{"table", "json", "csv",
                                                 "memsim", "vmsim"}))},
      TrialsFlag(experiment.options().trials),
      MissPenaltyFlag(experiment.options().miss_penalty),
      {"by-process", nullptr, "also give results for each process",
       SetTrue(experiment.options().counts_by_process)},
      {"shard", "I/N",
       "make only the Ith of N shares of the grid, from 1, and "
       "print JSON for 'pagesim merge'",
       SetParsed(shard, Shard::Parse)}};

  PAGESIM_RETURN_IF_ERROR(experiment.Parse(usage, own, arguments));
  if (shard && form.value_or(RunForm::kJson) != RunForm::kJson)
    return Error("a shard is always JSON; give --output to 'pagesim merge'");
  if (shard) shard->Absorb(kVersion);

  std::vector<Record> results;
  const auto replay = [&](const std::string& name,
                          const Trace& trace) -> absl::Status {
    PAGESIM_ASSIGN_OR_RETURN(auto runs, experiment.Runs(trace));
    if (form >= RunForm::kMemsim && results.size() + runs.size() > 1)
      return Error(
          "that --output does not say which run is which; give one trace, one "
          "--policy and one --frames");
    ProgressLine line("replaying");
    const ReplayOptions options = experiment.Options(line);
    if (shard) runs = shard->Deal(name, trace, runs, options);
    const absl::StatusOr<Sweep> sweep =
        RunSweep(name, trace, runs, options, experiment.threads());
    if (!sweep.ok()) return At(NameInMessages(name), sweep.status());
    std::ranges::move(RecordsOf(*sweep), std::back_inserter(results));
    return absl::OkStatus();
  };
  PAGESIM_RETURN_IF_ERROR(experiment.ForEachTrace(replay));
  if (shard) return Print(ShardFile{"", *shard, std::move(results)}.ToJson());
  AddRatiosToOpt(results);
  return Print(FormatRuns(results, form.value_or(RunForm::kTable)));
}

}  // namespace pagesim
