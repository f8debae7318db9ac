#ifndef PAGESIM_ANALYSIS_SWEEP_H_
#define PAGESIM_ANALYSIS_SWEEP_H_

#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "base/parallel.h"
#include "vm/replay.h"

namespace pagesim {

// The results for one trace.
struct Sweep {
  std::string trace;
  uint64_t pages = 0;
  uint64_t page_size = 0;
  uint64_t warmup = 0;
  bool has_tlb2 = false;
  // Their names; one, if the trace has none.
  std::vector<std::string> processes;

  std::vector<RunResult> runs;
  std::optional<double> miss_penalty = {};

  // With no runs yet.
  static Sweep Of(std::string name, const Trace& trace,
                  const ReplayOptions& options);
};

absl::Status CheckWarmup(const Trace& trace, uint64_t warmup);

// Makes each run, on up to `threads` threads. The results are in the order of
// `runs`, and the same for any number of threads.
absl::StatusOr<Sweep> RunSweep(std::string name, const Trace& trace,
                               std::span<const RunConfig> runs,
                               const ReplayOptions& options, size_t threads);

}  // namespace pagesim

#endif  // PAGESIM_ANALYSIS_SWEEP_H_
