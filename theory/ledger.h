// An algorithm decides, and its ledger keeps what is resident and what that has
// cost. It refuses an impossible step, so no algorithm can miscount.

#ifndef PAGESIM_THEORY_LEDGER_H_
#define PAGESIM_THEORY_LEDGER_H_

#include <algorithm>
#include <cstdint>
#include <functional>
#include <utility>
#include <vector>

#include "base/check.h"
#include "base/containers/id_array.h"
#include "base/ids.h"
#include "base/progress.h"
#include "theory/problem.h"

namespace pagesim {

struct Tally {
  uint64_t references = 0;
  uint64_t faults = 0;
  uint64_t loads = 0;  // The faults, and loads that served no request at once.
  uint64_t evictions = 0;
  uint64_t writebacks = 0;
  double cost = 0;
  // A request's delay is how many places later it is served than it was made.
  uint64_t total_delay = 0;
  uint64_t longest_delay = 0;
};

class Ledger {
 public:
  using OnServed = std::function<void(Position)>;

  // The first `warmup` requests that are served are not counted.
  explicit Ledger(const Problem& problem, uint64_t warmup = 0,
                  OnServed on_served = nullptr, Progress* progress = nullptr)
      : problem_(problem),
        warmup_(warmup),
        on_served_(std::move(on_served)),
        progress_(progress),
        free_(problem.capacity),
        states_(problem.pages, State::kAbsent) {
    for (size_t page = 0; page < problem.sizes.size(); ++page) {
      const auto id = static_cast<PageId>(page);
      if (problem.IsTooLarge(id)) states_[id] = State::kTooLarge;
    }
  }

  const Tally& tally() const { return tally_; }
  uint64_t served() const { return served_; }

  // A page that is too large for the memory is neither held nor lacked. Each
  // request to it is a fault that leaves the memory as it is.
  bool Holds(PageId page) const { return states_[page] >= State::kClean; }
  bool Lacks(PageId page) const { return states_[page] == State::kAbsent; }
  bool HasRoomFor(PageId page) const { return problem_.SizeOf(page) <= free_; }

  void Load(PageId page) {
    PAGESIM_CHECK(Lacks(page) && HasRoomFor(page));
    states_[page] = State::kClean;
    free_ -= problem_.SizeOf(page);
    Charge(page);
  }

  void Evict(PageId page) {
    PAGESIM_CHECK(Holds(page));
    ++tally_.evictions;
    tally_.writebacks += states_[page] == State::kDirty ? 1U : 0U;
    states_[page] = State::kAbsent;
    free_ += problem_.SizeOf(page);
    if (problem_.metric != nullptr) vacated_.push_back(page);
  }

  // Serves a request for a page that is lacked, and does not keep the page.
  void Bypass(Position at) {
    const PageId page = problem_.PageAt(at);
    PAGESIM_CHECK(Lacks(page));
    states_[page] = State::kTooLarge;
    Serve(at);
    states_[page] = State::kAbsent;
  }

  void Serve(Position at) {
    const Reference reference = problem_.references[at];
    const PageId page = reference.page();
    if (!Holds(page)) [[unlikely]] {
      PAGESIM_CHECK(!Lacks(page));
      Charge(page);
      tally_.writebacks += reference.is_write() ? 1U : 0U;
    } else if (reference.is_write()) {
      states_[page] = State::kDirty;
    }
    ++tally_.references;
    tally_.faults += std::exchange(unused_load_, kNoPage) == page ? 1U : 0U;
    const uint64_t delay = std::max<uint64_t>(served_, at) - at;
    tally_.total_delay += delay;
    tally_.longest_delay = std::max(tally_.longest_delay, delay);
    if (++served_ == warmup_) tally_ = {};
    if (served_ % kReportEvery == 0) ReportReached(served_);
    if (on_served_) on_served_(at);
  }

  // Shows progress. A search calls it as it plans, before it serves anything.
  void ReportReached(Position at) { progress_.Reach(at); }

  [[gnu::always_inline]] void CacheAhead(PageId page) const {
    states_.CacheAhead(page);
  }

 private:
  static constexpr uint64_t kReportEvery = 1024;

  enum class State : uint8_t { kAbsent, kTooLarge, kClean, kDirty };

  void Charge(PageId page) {
    ++tally_.loads;
    tally_.cost +=
        problem_.CostOf(page, vacated_.empty() ? kNoPage : vacated_.back());
    if (!vacated_.empty()) vacated_.pop_back();
    unused_load_ = page;
  }

  const Problem problem_;
  uint64_t warmup_;
  OnServed on_served_;
  ProgressPart progress_;
  uint64_t free_;
  IdArray<PageId, State> states_;
  // On a metric, where the idle servers stand. A load moves the last of them.
  std::vector<PageId> vacated_;
  PageId unused_load_ = kNoPage;  // One since the last request was served.
  uint64_t served_ = 0;
  Tally tally_;
};

}  // namespace pagesim

#endif  // PAGESIM_THEORY_LEDGER_H_
