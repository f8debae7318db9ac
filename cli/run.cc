#include <unistd.h>

#include <utility>

#include "analysis/served_order.h"
#include "base/io/output_file.h"
#include "cli/commands.h"
#include "cli/console.h"
#include "cli/experiment.h"
#include "cli/grid_flags.h"
#include "cli/interrupt_notice.h"
#include "cli/save_flags.h"
#include "cli/version.h"
#include "course/course_output.h"
#include "report/journal.h"
#include "report/results.h"
#include "report/shard_file.h"

namespace pagesim {

namespace {

// It extends OutputForm.
enum class RunForm : uint8_t { kTable, kJson, kCsv, kMemsim, kVmsim };

class RunJob {
 public:
  absl::Status Parse(const Usage& usage, std::span<char*> arguments) {
    const Flags own = {
        {"output", "FORM",
         "table (default), json or csv; memsim and vmsim print the lines that "
         "those course assignments expect",
         SetParsed(form_, OneOf<RunForm>(std::array{"table", "json", "csv",
                                                    "memsim", "vmsim"}))},
        TrialsFlag(experiment_.options().trials),
        MissPenaltyFlag(experiment_.options().miss_penalty),
        {"by-process", nullptr, "also give results for each process",
         SetTrue(experiment_.options().counts_by_process)},
        {"shard", "I/N",
         "split the grid into N shards, run only shard I (from 1), and print "
         "JSON for 'pagesim merge'",
         SetParsed(asked_shard_, Shard::Parse)},
        {"journal", "FILE",
         "add each result to FILE as it completes; the same command then "
         "resumes an interrupted grid",
         [this](absl::string_view path) {
           journal_path_ = std::string(path);
           return absl::OkStatus();
         }},
        order_.path_flag(
            "save-order",
            "with --reorder, save the requests as they were served")};
    experiment_.OfferModels();
    PAGESIM_RETURN_IF_ERROR(experiment_.Parse(usage, own, arguments));
    if (asked_shard_ && form_.value_or(RunForm::kJson) != RunForm::kJson)
      return Error("a shard is always JSON; give --output to 'pagesim merge'");
    if (experiment_.uses_models() && form_ >= RunForm::kMemsim)
      return Error(
          "--output memsim and vmsim are for plain paging, with no reordering, "
          "weights or graph");
    shard_ = asked_shard_.value_or(Shard());
    shard_.Absorb(kVersion);
    PAGESIM_RETURN_IF_ERROR(CheckJournal());
    return CheckSaveOrder();
  }

  absl::Status Run() {
    PAGESIM_RETURN_IF_ERROR(MakeRuns());
    if (journal_) PAGESIM_RETURN_IF_ERROR(journal_->CheckAllBegun());
    PAGESIM_ASSIGN_OR_RETURN(const RecordList results,
                             std::move(results_).Finish());
    if (asked_shard_) return PrintShard(shard_, results, Print);
    if (served_) PAGESIM_RETURN_IF_ERROR(order_.Save(*served_));
    if (served_ && experiment_.reads_weights())
      Say("the new file cannot hold, and so lacks: sizes and costs");
    if (order_.path() == "-") return absl::OkStatus();
    if (form_ < RunForm::kMemsim)
      return PrintResults(
          results, static_cast<OutputForm>(form_.value_or(RunForm::kTable)),
          Print);
    Record only;
    results.read(0, only);
    return Print(form_ == RunForm::kMemsim ? AsMemsim(only) : AsVmsim(only));
  }

 private:
  absl::Status CheckJournal() const {
    if (!journal_path_) return absl::OkStatus();
    const std::string& path = *journal_path_;
    if (path.empty() || path == "-" || WouldOverwrite("-", path))
      return Error("--journal needs a file of its own, which it can read back");
    PAGESIM_RETURN_IF_ERROR(experiment_.CheckIsNoInput(path));
    // Opening it waits for the first trace, so that a refusal leaves no file.
    return access(path.c_str(), F_OK) == 0 ? absl::OkStatus()
                                           : CheckCreatable(path);
  }

  absl::Status CheckSaveOrder() const {
    if (order_.path().empty()) return absl::OkStatus();
    if (experiment_.grid().reorders.empty())
      return Error("--save-order needs --reorder");
    if (asked_shard_ || journal_path_)
      return Error(
          "--save-order makes one run, so it takes no --shard or --journal");
    PAGESIM_RETURN_IF_ERROR(experiment_.CheckIsNoInput(order_.path()));
    return order_.CheckCreatable();
  }

  absl::Status CheckNumberOfRuns(size_t runs) const {
    if (runs <= 1) return absl::OkStatus();
    if (form_ >= RunForm::kMemsim)
      return Error(
          "--output memsim and vmsim show only one run; give one trace, one "
          "--policy and one --frames");
    if (!order_.path().empty())
      return Error(
          "--save-order takes one run; give one trace, one --policy, one size "
          "and one --reorder");
    return absl::OkStatus();
  }

  absl::Status MakeRuns() {
    const InterruptNotice notice(journal_path_.has_value());
    // A journal's first line must tell of the traces that are still to be read.
    const std::string command =
        absl::StrCat(experiment_.DescribeTraces(), "\nshard ", shard_.index,
                     "/", shard_.count);
    return experiment_.ForEachTrace([&](const std::string& name,
                                        const Trace& trace) -> absl::Status {
      PAGESIM_ASSIGN_OR_RETURN(const Instance instance,
                               experiment_.InstanceOf(trace));
      PAGESIM_ASSIGN_OR_RETURN(RunList runs, experiment_.Runs(instance));
      PAGESIM_RETURN_IF_ERROR(CheckNumberOfRuns(runs_before_ + runs.size()));
      PAGESIM_RETURN_IF_ERROR(
          At(NameInMessages(name),
             CheckWarmup(trace, experiment_.options().warmup)));
      if (asked_shard_ || journal_path_)
        runs = shard_.Deal(name, instance, runs, experiment_.options());
      if (journal_path_)
        PAGESIM_RETURN_IF_ERROR(BeginInJournal(command, name, runs.size()));
      PAGESIM_RETURN_IF_ERROR(MakeMissingRuns(name, instance, runs));
      runs_before_ += runs.size();
      return absl::OkStatus();
    });
  }

  absl::Status BeginInJournal(const std::string& command,
                              const std::string& name, size_t runs) {
    if (!journal_) {
      PAGESIM_ASSIGN_OR_RETURN(journal_,
                               Journal::Open(*journal_path_, results_));
    }
    Shard so_far = shard_;
    so_far.Absorb(command);
    return journal_->BeginTrace(NameInMessages(name), runs, so_far.digest);
  }

  absl::Status MakeMissingRuns(const std::string& name,
                               const Instance& instance, const RunList& runs) {
    std::vector<uint32_t> missing;
    for (uint32_t place = 0; place < runs.size(); ++place) {
      if (!results_.Has(runs_before_ + place)) missing.push_back(place);
    }
    if (const size_t known = runs.size() - missing.size(); known > 0) {
      Say(absl::StrCat(NameInMessages(name), ": the journal has ",
                       WithCommas(known), " of ", Counted(runs.size(), "run")));
      InterruptNotice::AddFinished(known);
    }
    ProgressLine line("replaying");
    const ReplayOptions options = experiment_.Options(line);
    const Sweep sweep = Sweep::Of(name, instance, options);
    absl::Status of_keeping;  // The trace is not to blame for this.
    const auto keep = [&](size_t index, const RunResult& result) {
      of_keeping.Update(
          Keep(runs_before_ + missing[index], RecordOf(sweep, result)));
      return of_keeping;
    };
    std::optional<ServedOrder> order;
    Ledger::OnServed on_served;
    if (!order_.path().empty()) {
      order.emplace(instance.trace());
      on_served = [&](Position at) { order->Add(at); };
    }
    const absl::Status status =
        StreamSweep(instance, runs.Only(missing), options,
                    experiment_.threads(), keep, on_served);
    PAGESIM_RETURN_IF_ERROR(of_keeping);
    PAGESIM_RETURN_IF_ERROR(At(NameInMessages(name), status));
    if (order) {
      PAGESIM_ASSIGN_OR_RETURN(served_, std::move(*order).Finish());
    }
    return absl::OkStatus();
  }

  absl::Status Keep(size_t place, Record result) {
    PAGESIM_RETURN_IF_ERROR(results_.Put(place, result));
    if (journal_)
      PAGESIM_RETURN_IF_ERROR(journal_->Add(place, std::move(result)));
    InterruptNotice::AddFinished(1);
    return absl::OkStatus();
  }

  Experiment experiment_;
  std::optional<Shard> asked_shard_;
  std::optional<RunForm> form_;
  std::optional<std::string> journal_path_;
  SaveFlags order_;

  Shard shard_;  // The whole grid, unless one was asked for.
  std::optional<Journal> journal_;
  std::optional<Trace> served_;
  RecordStore results_;
  size_t runs_before_ = 0;  // Of the traces before the present one.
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
