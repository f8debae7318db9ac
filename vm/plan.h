// What becomes of a run's settings. A combination that is not defined is
// refused, and a setting that cannot change the run is ignored. plan.cc has one
// table of each. The models of theory/ add rules of their own.

#ifndef PAGESIM_VM_PLAN_H_
#define PAGESIM_VM_PLAN_H_

#include <array>
#include <cstddef>
#include <cstdint>
#include <vector>

#include "absl/status/status.h"
#include "absl/strings/string_view.h"
#include "vm/machine_config.h"
#include "vm/run_config.h"

namespace pagesim {

// Where a run's references come from.
enum class Source : uint8_t { kTrace, kLive };

// Why the run is not defined, if it is not.
absl::Status CheckDefined(const RunConfig& config,
                          Source source = Source::kTrace);

// Whether the seed can change which pages the run loads. A user's policy may or
// may not use it. `machine` is null with the MMU off.
bool SeedMayChangeLoads(const RunConfig& config, const MachineConfig* machine);

// What a run is made on.
struct RunContext {
  const MachineConfig* machine = nullptr;
  size_t pages = 0;
  size_t processes = 1;
};

// The flags that set the MMU and the backing store up.
inline constexpr std::array kMachineFlags = {
    "tlb",        "tlb2",          "tlb-policy",     "tlb-switch",
    "walk-cache", "page-table",    "stale-accessed", "queue-depth",
    "latency",    "latency tlb2=", "first-load"};

struct SettingEffect {
  absl::string_view flag;  // Without its dashes.
  // Null if the setting has an effect. Otherwise this completes the sentence
  // "--FLAG has no effect".
  const char* why_not = nullptr;
  // The run's row shows the setting all the same, so the user should be told
  // even if other runs of the grid heed it.
  bool misleads = false;
};

// An entry for each setting that some runs ignore. The run must be defined.
std::vector<SettingEffect> EffectsOfSettings(const RunConfig& config,
                                             const RunContext& context);

}  // namespace pagesim

#endif  // PAGESIM_VM_PLAN_H_
