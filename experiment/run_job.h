// The one way from named settings to records of results. It stands above both
// vm/ and theory/, and knows nothing of command lines or terminals.

#ifndef PAGESIM_EXPERIMENT_RUN_JOB_H_
#define PAGESIM_EXPERIMENT_RUN_JOB_H_

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "experiment/experiment.h"
#include "report/journal.h"
#include "report/shard_file.h"

namespace pagesim {

// Apply the flags(), then call Settle, and then Run.
class RunJob {
 public:
  explicit RunJob(Audience& audience);

  // A front end may put flags of its own before and after the job's.
  Flags flags(const Flags& before = {}, const Flags& after = {});

  // `files` are the traces.
  absl::Status Settle(std::vector<std::string> files);

  // A second run then ends the job with `refusal`.
  void AllowOnlyOneRun(absl::Status refusal) {
    second_run_ = std::move(refusal);
  }
  // For one run that reorders: served() then has the requests in their order.
  void KeepServedOrder() { keeps_order_ = true; }

  absl::StatusOr<RecordList> Run();

  const Experiment& experiment() const { return experiment_; }
  bool keeps_journal() const { return journal_path_.has_value(); }
  bool is_shard() const { return asked_shard_.has_value(); }
  const Shard& shard() const { return shard_; }
  const std::optional<Trace>& served() const { return served_; }

 private:
  absl::Status CheckJournal() const;
  absl::Status MakeRuns();
  absl::Status BeginInJournal(const std::string& command,
                              const std::string& name, size_t runs);
  absl::Status MakeMissingRuns(const std::string& name,
                               const Instance& instance, const RunList& runs);
  absl::Status Keep(size_t place, Record result);

  Audience& audience_;
  Experiment experiment_;
  std::optional<Shard> asked_shard_;
  std::optional<std::string> journal_path_;
  absl::Status second_run_;
  bool keeps_order_ = false;

  Shard shard_;  // The whole grid, unless one was asked for.
  std::optional<Journal> journal_;
  std::optional<Trace> served_;
  RecordStore results_;
  size_t runs_before_ = 0;  // Of the traces before the present one.
};

}  // namespace pagesim

#endif  // PAGESIM_EXPERIMENT_RUN_JOB_H_
