#include "analysis/sizing.h"

#include <algorithm>
#include <array>
#include <functional>
#include <map>
#include <set>

#include "analysis/sweep.h"
#include "base/parallel.h"
#include "base/status.h"

namespace pagesim {
namespace {

// No program starts in less, since one fault can read so many pages.
constexpr uint64_t kLeastLimit = 64;

// The runs under one kernel. Each is made once.
class LimitSearch {
 public:
  using Test = absl::FunctionRef<bool(const RunResult&)>;

  LimitSearch(const Trace& trace, RunConfig config, bool has_swap,
              Progress* progress)
      : trace_(trace), config_(std::move(config)), progress_(progress) {
    config_.kernel = config_.kernel->WithSwap(has_swap);
  }

  // A program that only just fits reads its files again and again, and that is
  // far quicker to replay if each fault loads one page.
  LimitSearch WithoutReadAhead() const {
    RunConfig config = config_;
    config.policy = PolicyNamed("fifo");
    config.kernel->read_ahead = 0;
    return {trace_, config, config.kernel->has_swap, progress_};
  }

  absl::StatusOr<RunResult> RunIn(uint64_t frames) {
    if (const auto found = runs_.find(frames); found != runs_.end())
      return found->second;
    config_.frames = frames;
    ReplayOptions options;
    options.machine.reset();
    PAGESIM_ASSIGN_OR_RETURN(
        const Sweep sweep,
        RunSweep("", Instance(trace_), RunList::Of(std::span(&config_, 1)),
                 options, /*threads=*/1));
    if (progress_ != nullptr) ++progress_->done;
    return runs_[frames] = sweep.runs[0];
  }

  // The least limit above which every run passes, to within 2%. More memory can
  // give more faults, so it steps down from one that passes before it bisects.
  absl::StatusOr<uint64_t> LeastThatPasses(uint64_t passing, Test passes) {
    uint64_t failing = 0;
    while (passing > kLeastLimit &&
           (failing == 0 || passing - failing > passing / 50)) {
      const uint64_t frames = failing == 0
                                  ? std::max(passing * 5 / 6, kLeastLimit)
                                  : (failing + passing) / 2;
      PAGESIM_ASSIGN_OR_RETURN(const RunResult run, RunIn(frames));
      (!run.kernel->is_killed && passes(run) ? passing : failing) = frames;
    }
    return passing;
  }

 private:
  const Trace& trace_;
  RunConfig config_;
  Progress* progress_;
  std::map<uint64_t, RunResult> runs_;
};

// Huge pages and read-ahead can take any amount more than the trace's own
// pages, so the limit doubles until it leaves room to spare.
absl::StatusOr<RunResult> RunWithoutLimit(const Trace& trace,
                                          LimitSearch& search) {
  for (uint64_t frames =
           2 * trace.most_live_pages() + 8 * KernelModel::kTablePages;
       ; frames *= 2) {
    PAGESIM_ASSIGN_OR_RETURN(RunResult run, search.RunIn(frames));
    if (run.spaces->peak_resident_pages + KernelModel::kTablePages < frames)
      return run;
  }
}

// Up to a whole MiB, as people write limits.
uint64_t WithMargin(uint64_t frames) {
  constexpr uint64_t kInMebibyte = (1 << 20) / KernelModel::kPageSize;
  const auto padded = static_cast<uint64_t>(static_cast<double>(frames) *
                                            (1 + Sizing::kMargin));
  return (padded + kInMebibyte - 1) / kInMebibyte * kInMebibyte;
}

// Fills in the parts of `sizing` that belong to this search's kernel.
absl::Status FindLimits(LimitSearch& search, bool has_swap, Sizing& sizing) {
  const uint64_t usual = PagesRead(sizing.unlimited);
  // One more frame, as a program is killed once it has none to spare.
  const uint64_t peak = std::max(sizing.peak() + 1, kLeastLimit);
  PAGESIM_ASSIGN_OR_RETURN(
      const uint64_t enough,
      search.LeastThatPasses(peak, [&](const RunResult& run) {
        return 2 * PagesRead(run) <= 3 * usual;
      }));
  (has_swap ? sizing.advised_with_swap : sizing.advised_without_swap) =
      WithMargin(enough);
  if (!has_swap) {
    PAGESIM_ASSIGN_OR_RETURN(
        sizing.killed_below,
        search.WithoutReadAhead().LeastThatPasses(
            enough, [](const RunResult&) { return true; }));
  }
  if (has_swap != sizing.unlimited.config.kernel->has_swap)
    return absl::OkStatus();

  PAGESIM_ASSIGN_OR_RETURN(
      sizing.thrashes_below,
      search.LeastThatPasses(enough, [&](const RunResult& run) {
        return PagesRead(run) <= std::max(4 * usual, peak);
      }));
  for (const uint64_t frames : std::set<uint64_t, std::greater<>>{
           peak, WithMargin(enough), enough, sizing.thrashes_below,
           std::max(sizing.thrashes_below * 5 / 6, kLeastLimit)}) {
    PAGESIM_ASSIGN_OR_RETURN(sizing.around.emplace_back(),
                             search.RunIn(frames));
  }
  return absl::OkStatus();
}

}  // namespace

uint64_t PagesRead(const RunResult& run) {
  return run.spaces->file_reads + run.spaces->swap_ins;
}

absl::StatusOr<Sizing> SizeProgram(const Trace& trace, const RunConfig& config,
                                   Progress* progress) {
  // By whether there is swap.
  std::array searches = {LimitSearch(trace, config, false, progress),
                         LimitSearch(trace, config, true, progress)};
  Sizing sizing;
  PAGESIM_ASSIGN_OR_RETURN(
      sizing.unlimited,
      RunWithoutLimit(trace, searches[config.kernel->has_swap ? 1 : 0]));
  std::array<absl::Status, 2> statuses;
  InParallel(searches.size(), AvailableCores(), [&](uint64_t index) {
    statuses[index] = FindLimits(searches[index], index == 1, sizing);
  });
  for (const absl::Status& status : statuses) PAGESIM_RETURN_IF_ERROR(status);
  return sizing;
}

}  // namespace pagesim
