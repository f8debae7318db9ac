// Runs the real policies on short sequences.

#ifndef PAGESIM_TESTS_REPLACEMENT_HARNESS_H_
#define PAGESIM_TESTS_REPLACEMENT_HARNESS_H_

#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "tests/prefetch/sequences.h"
#include "vm/kernel.h"

namespace pagesim {

RunConfig Config(const std::string& policy, uint64_t frames,
                 uint64_t lookahead = 0, uint64_t seed = 1);

// Adds a predictor, prefetching and watermarks, as the config's seed picks.
RunConfig WithFullerQueue(RunConfig config);

std::unique_ptr<Predictor> PredictorFor(const RunConfig& config,
                                        const Sequence& sequence,
                                        std::span<const PageAddress> pages);

// A pager, with all that it refers to.
class Trial {
 public:
  // `many_pages` picks the loop that is tuned for large traces. With a `tlb`,
  // the MMU is on.
  Trial(Sequence sequence, const RunConfig& config, bool many_pages = false,
        std::optional<TlbConfig> tlb = {});

  void set_frees(Frees frees) { frees_ = std::move(frees); }

  // Serves so many requests, and gives the page in each frame after them.
  std::vector<PageId> Step(size_t requests = 1);
  PagingCounts Finish();

  uint64_t tlb_misses() const { return machine_->counts().tlb_misses; }

 private:
  void ServeUntil(Position end);

  Sequence sequence_;
  Frees frees_;
  RunConfig config_;
  size_t pages_;
  NextUses next_uses_;
  std::vector<PageAddress> addresses_;
  std::unique_ptr<Predictor> predictor_;
  std::optional<Machine> machine_;
  std::unique_ptr<Kernel> kernel_;
  Position served_ = 0;
};

PagingCounts CountsOf(const Sequence& sequence, const RunConfig& config,
                      const Frees& frees = {});

// `requests`, after one to each of the pages 0 to frames-1.
Sequence AfterWarmup(size_t frames, const Sequence& requests);
// The loads after such a warm-up.
uint64_t WarmLoads(const Sequence& sequence, const RunConfig& config,
                   const Frees& frees = {});

// The pages evicted, in order.
std::vector<uint32_t> Victims(const Sequence& sequence,
                              const RunConfig& config);

// The mean of loads over the seeds 1 to `trials`.
double MeanLoads(const Sequence& sequence, RunConfig config, uint64_t trials,
                 const Frees& frees = {});

// Calls `check` for seeded random sequences, for sizes from one frame up, and
// for every lookahead that the policy takes up to past the number of frames, in
// both models. Stops at the first failure.
void ForEachCase(
    const std::string& policy,
    const std::function<void(const Sequence&, const RunConfig&)>& check);

// The registry's names.
std::vector<std::string> PolicyNames();

// The reference string of Silberschatz, Galvin and Gagne.
Sequence TextbookSequence();

}  // namespace pagesim

#endif  // PAGESIM_TESTS_REPLACEMENT_HARNESS_H_
