// One run in the papers' other models. A paging policy serves in order, through
// the real engine, and is only priced differently.

#ifndef PAGESIM_THEORY_MODEL_RUN_H_
#define PAGESIM_THEORY_MODEL_RUN_H_

#include <optional>
#include <vector>

#include "absl/status/statusor.h"
#include "absl/strings/string_view.h"
#include "theory/algorithm.h"
#include "theory/problem.h"
#include "vm/plan.h"
#include "vm/replay.h"
#include "vm/run_config.h"

namespace pagesim {

// Whether `spec` is of theory/, and no paging policy has its name too.
bool NamesOnlyAnAlgorithm(absl::string_view spec);
absl::StatusOr<PolicyChoice> ChoiceOfAlgorithm(absl::string_view spec);
// Either kind, by a name that exists.
PolicyChoice ContenderNamed(const std::string& name);

struct ModelRun {
  PolicyChoice policy;
  Problem problem;
  // What its row shows, if they were asked for.
  std::optional<uint64_t> memory = {};
  std::optional<uint64_t> reorder = {};
  // With sizes: how many of the smallest fit.
  std::optional<uint64_t> frames = {};

  // Null if the engine makes the run.
  const Algorithm* algorithm() const;
  RunConfig Config() const;
  absl::Status Validate() const;
  bool TakesTrials(const MachineConfig* machine) const;
  // As the function of vm/plan.h.
  std::vector<SettingEffect> EffectsOfSettings(const RunContext& context) const;
  // Equal if two runs of one grid must give the same counts.
  std::string Key() const;
};

struct ModelResult : RunResult {
  std::optional<uint64_t> memory = {};
  std::optional<uint64_t> reorder = {};
  bool counts_positions = false;  // In place of the lookahead's model.
  double cost = 0;
  double mean_cost = 0;  // Over the trials.
  uint64_t total_delay = 0;
  uint64_t longest_delay = 0;
  // It stands for an optimum that is past its limit, and has only a cost.
  bool is_lower_bound = false;
};

// `run` must be valid, and its problem that of `trace`. Only a paging policy
// runs on the machine of `options`.
absl::StatusOr<ModelResult> RunModel(
    const Trace& trace, const ModelRun& run, const SimulationOptions& options,
    const Ledger::OnServed& on_served = nullptr);

}  // namespace pagesim

#endif  // PAGESIM_THEORY_MODEL_RUN_H_
