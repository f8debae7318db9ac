#include "analysis/sweep_plan.h"

#include <xxhash.h>

#include <algorithm>
#include <functional>
#include <tuple>
#include <utility>

#include "analysis/passes/fifo_pass.h"
#include "analysis/passes/gap_stack.h"
#include "replacement/policies/fifo.h"
#include "replacement/policies/lru.h"

namespace pagesim {
namespace {

// Links each run to the next that must give the same counts, and returns the
// first of each chain. A digest of 128 bits stands for a run's key.
std::vector<uint32_t> LinkAlike(const RunList& runs, const Problem& given,
                                std::vector<uint32_t>& next_alike) {
  std::vector<std::tuple<uint64_t, uint64_t, uint32_t>> keys(runs.size());
  for (uint32_t place = 0; place < runs.size(); ++place) {
    const std::string key = runs[place].KeyOfCounts(given);
    const XXH128_hash_t digest = XXH3_128bits(key.data(), key.size());
    keys[place] = {digest.high64, digest.low64, place};
  }
  std::ranges::sort(keys);
  std::vector<uint32_t> firsts;
  for (size_t i = 0; i < keys.size(); ++i) {
    const auto [high, low, place] = keys[i];
    if (i > 0 && high == std::get<0>(keys[i - 1]) &&
        low == std::get<1>(keys[i - 1])) {
      next_alike[std::get<2>(keys[i - 1])] = place;
    } else {
      firsts.push_back(place);
    }
  }
  std::ranges::sort(firsts);
  return firsts;
}

// A guess at a run's time, in runs of FIFO. It only decides the order of jobs.
float EffortOf(const ModelRun& run, const Problem& given) {
  // A search that passes its limit, or a user's policy that fails, ends the
  // sweep. It should do so at once.
  constexpr float kBeforeAllOthers = 1e6;
  const Algorithm* algorithm = run.AlgorithmFor(given);
  const PolicyInfo& policy = *run.policy.info;
  if (algorithm == &kOptimum || run.policy.code) return kBeforeAllOthers;
  if (algorithm != nullptr) return 3;
  const RunConfig config = run.Effective();
  float effort = 1;
  for (const auto& [applies, more] : {
           std::pair{policy.sees != Sees::kLoads, 0.2F},
           {policy.has(kOnMiss) || policy.has(kChooseVictims), 1},
           {policy.has(kOnTick), 1},
           {policy.sees == Sees::kFuture, 1.5},
           {policy.window != WindowUse::kSlides, 0.5},
           {config.watermarks.has_value(), 0.5},
           {config.lookahead.size > 0, 1},
           {config.lookahead.size >= config.frames, 2},
           {config.lookahead.size > 0 && config.lookahead.depends_on_memory(),
            6},
           {config.prefetch, 2},
           {!config.predictor.is_oracle(), 4},
       })
    effort += applies ? more : 0;
  // A memory that holds most of the pages has few faults.
  return effort *
         (2 - std::min(static_cast<float>(config.frames) /
                           static_cast<float>(given.pages),
                       1.0F)) /
         2;
}

bool IsBareButForEvents(const ModelRun& run, const Problem& given,
                        const ReplayOptions& options) {
  if (options.machine || options.counts_by_process || options.every > 0 ||
      !options.listeners.empty() || given.has_costs() ||
      run.AlgorithmFor(given) != nullptr)
    return false;
  const RunConfig config = run.Effective();
  return !config.lookahead.is_on() && !config.watermarks && !config.kernel &&
         config.shares == 1;
}

// That pass reads every reference. A replay from summaries is quicker, unless
// its memory is so small that most stretches have a fault.
bool IsWorthPassWithEvents(const RunList& runs, const Problem& given,
                           const ReplayOptions& options) {
  constexpr size_t kManySizes = 16;
  size_t sizes = 0;
  for (size_t place = 0; place < runs.size(); ++place) {
    const ModelRun run = runs[place];
    if (run.policy.Is<Lru>() && IsBareButForEvents(run, given, options) &&
        (run.frames <= GapStack::kTop || ++sizes == kManySizes))
      return true;
  }
  return false;
}

}  // namespace

bool IsBarePaging(const ModelRun& run, const Problem& given,
                  const ReplayOptions& options) {
  return !given.has_events && IsBareButForEvents(run, given, options);
}

SweepPlan::SweepPlan(const RunList& runs, const Problem& given,
                     const ReplayOptions& options, bool locks_pages)
    : next_alike_(runs.size(), kNoPlace) {
  const bool lru_has_pass =
      !given.has_events || (!locks_pages && options.warmup == 0 &&
                            IsWorthPassWithEvents(runs, given, options));
  std::vector<uint32_t> of_lru;
  std::vector<uint32_t> of_fifo;
  for (const uint32_t place : LinkAlike(runs, given, next_alike_)) {
    const ModelRun run = runs[place];
    const bool has_pass =
        run.policy.Is<Lru>()
            ? lru_has_pass && IsBareButForEvents(run, given, options)
            : run.policy.Is<Fifo>() && IsBarePaging(run, given, options);
    // A pass does not count the hits on prefixes.
    if (has_pass && !given.has_requests) {
      (run.policy.Is<Lru>() ? of_lru : of_fifo).push_back(place);
      continue;
    }
    const bool repeats =
        options.trials > 1 && run.TakesTrials(given, options.machine_or_null());
    jobs_.push_back(
        {.trials = static_cast<uint32_t>(repeats ? options.trials : 1),
         .first = static_cast<uint32_t>(distinct_.size()),
         .effort = EffortOf(run, given)});
    distinct_.push_back(place);
  }
  AddPasses(Method::kLruPass, of_lru, SIZE_MAX);
  AddPasses(Method::kFifoPass, of_fifo, MostFifoSizes(given.pages));
  std::ranges::stable_sort(jobs_, std::greater(), &Job::effort);
}

// A run that has no other to share with goes through the kernel as usual.
void SweepPlan::AddPasses(Method method, std::span<const uint32_t> places,
                          size_t most) {
  while (!places.empty()) {
    const auto count = static_cast<uint32_t>(std::min(places.size(), most));
    jobs_.push_back({.method = count > 1 ? method : Method::kSingleRun,
                     .first = static_cast<uint32_t>(distinct_.size()),
                     .runs = count,
                     .effort = method == Method::kLruPass ? 1.2F : 0.5F});
    std::ranges::copy(places.first(count), std::back_inserter(distinct_));
    places = places.subspan(count);
  }
}

}  // namespace pagesim
