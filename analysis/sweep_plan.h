// Turns a list of runs into jobs for threads. It saves work in three ways, and
// none changes a count:
//  - Runs that must give the same counts are made once. For instance, opt
//    ignores lookahead.
//  - With the MMU off, one pass serves many sizes of LRU, or of FIFO.
//  - The jobs that should take longest come first, so that none of them is left
//    to finish alone.

#ifndef PAGESIM_ANALYSIS_SWEEP_PLAN_H_
#define PAGESIM_ANALYSIS_SWEEP_PLAN_H_

#include <cstdint>
#include <span>
#include <vector>

#include "analysis/run_list.h"
#include "theory/problem.h"
#include "vm/replay.h"

namespace pagesim {

// Whether a run's counts depend on nothing but its policy and frames, so that
// one of passes/ can find them.
bool IsBarePaging(const ModelRun& run, const Problem& given,
                  const ReplayOptions& options);

class SweepPlan {
 public:
  enum class Method : uint8_t { kSingleRun, kLruPass, kFifoPass };

  struct Job {
    Method method = Method::kSingleRun;
    uint32_t trials = 1;
    // Its runs are those of `distinct_` from `first` on.
    uint32_t first = 0;
    uint32_t runs = 1;
    float effort = 0;
  };

  SweepPlan(const RunList& runs, const Problem& given,
            const ReplayOptions& options, bool locks_pages = false);

  std::span<const Job> jobs() const { return jobs_; }

  // The places in the list of the runs that a job makes.
  std::span<const uint32_t> PlacesOf(const Job& job) const {
    return std::span(distinct_).subspan(job.first, job.runs);
  }

  // The next place whose run has the same counts, or kNoPlace.
  static constexpr uint32_t kNoPlace = UINT32_MAX;
  uint32_t NextAlike(uint32_t place) const { return next_alike_[place]; }

 private:
  void AddPasses(Method method, std::span<const uint32_t> places, size_t most);

  std::vector<Job> jobs_;
  std::vector<uint32_t> distinct_;
  std::vector<uint32_t> next_alike_;
};

}  // namespace pagesim

#endif  // PAGESIM_ANALYSIS_SWEEP_PLAN_H_
