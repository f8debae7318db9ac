// Whether a reference costs more in a larger memory or a longer trace. Each
// counter is a ratio from one run. A scan of all frames at each fault would
// make `more_frames` 100; the host's caches and a heap's logarithm make it a
// few.

#include <benchmark/benchmark.h>

#include "absl/strings/str_cat.h"
#include "bench/traces.h"

namespace pagesim {
namespace {

constexpr uint64_t kFewFrames = 200;
constexpr uint64_t kManyFrames = 100 * kFewFrames;
constexpr uint64_t kLength = 500'000;

double SecondsAReference(const PolicyInfo* policy, const char* workload,
                         bool covers_memory, uint64_t frames, uint64_t length) {
  // A loop is worst with one page too many. Random references need more to
  // fault often.
  const uint64_t pages =
      workload == std::string("loop") ? frames + 1 : 2 * frames;
  const Trace trace =
      Generated({.workloads = {absl::StrCat(workload, ":pages=", pages)},
                 .references = length,
                 .write_share = 0.3});
  const RunConfig config{PolicyChoice::Parse(policy->name).value(),
                         frames,
                         {covers_memory ? frames - 1 : 0}};
  return SecondsToReplay(trace, config, /*mmu=*/false) /
         static_cast<double>(length);
}

void Scale(benchmark::State& state, const PolicyInfo* policy,
           const char* workload, bool covers_memory) {
  while (state.KeepRunning()) {
    const double base =
        SecondsAReference(policy, workload, covers_memory, kFewFrames, kLength);
    state.counters["more_frames"] =
        SecondsAReference(policy, workload, covers_memory, kManyFrames,
                          kLength) /
        base;
    state.counters["longer"] =
        SecondsAReference(policy, workload, covers_memory, kFewFrames,
                          8 * kLength) /
        base;
  }
}

[[maybe_unused]] const bool kScalingIsRegistered = [] {
  for (const PolicyInfo* policy : AllPolicies()) {
    for (const char* workload : {"loop", "uniform"}) {
      for (const bool covers_memory : {false, true}) {
        const std::string name =
            absl::StrCat("scaling/", policy->name, "/", workload,
                         covers_memory ? "/window" : "/plain");
        benchmark::RegisterBenchmark(name.c_str(), Scale, policy, workload,
                                     covers_memory)
            ->Iterations(1)
            ->Unit(benchmark::kMillisecond);
      }
    }
  }
  return true;
}();

}  // namespace
}  // namespace pagesim
