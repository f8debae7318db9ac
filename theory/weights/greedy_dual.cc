#include "theory/weights/greedy_dual.h"

#include <algorithm>
#include <queue>
#include <vector>

#include "absl/container/flat_hash_set.h"
#include "base/containers/id_array.h"
#include "base/status.h"
#include "prefetch/prefetch_queue.h"

namespace pagesim {
namespace {

// Small and round sizes divide this, so that rounding breaks none of their
// ties.
constexpr double kCreditUnits = 720720 * 25;

class Tenants {
 public:
  explicit Tenants(const Problem& problem)
      : leases_(problem.pages),
        queue_(problem.references, problem.pages, problem.lookahead) {}

  void Renew(PageId page, double credit_for_size, Position now) {
    leases_[page] = {rent_ + credit_for_size, now, page};
  }

  void Admit(PageId page) { heap_.push(leases_[page]); }

  PageId Expel(Position now) {
    if (queue_.enabled())
      queue_.SlideTo(now, [&](PageId page) { TakeBack(page); });
    while (!heap_.empty()) {
      const Lease top = heap_.top();
      heap_.pop();
      if (top != leases_[top.page]) {
        heap_.push(leases_[top.page]);
      } else if (queue_.enabled() && queue_.Contains(top.page)) {
        queue_.Watch(top.page);
        in_window_.insert(top.page);
      } else {
        rent_ = std::max(rent_, top.runs_out);
        return top.page;
      }
    }
    Lease first = leases_[*in_window_.begin()];
    for (const PageId page : in_window_) first = std::min(first, leases_[page]);
    in_window_.erase(first.page);
    rent_ = std::max(rent_, first.runs_out);
    return first.page;
  }

 private:
  struct Lease {
    double runs_out;
    Position renewed;
    PageId page;

    friend auto operator<=>(const Lease&, const Lease&) = default;
  };

  void TakeBack(PageId page) {
    if (in_window_.erase(page) > 0) Admit(page);
  }

  IdArray<PageId, Lease> leases_;
  // A renewed lease is brought up to date only once it comes to the top.
  std::priority_queue<Lease, std::vector<Lease>, std::greater<>> heap_;
  // Those taken off the heap until they leave the window.
  absl::flat_hash_set<PageId> in_window_;
  PrefetchQueue queue_;
  double rent_ = 0;
};

}  // namespace

void ServeByGreedyDual(const Problem& problem, GreedyDualRules rules,
                       Ledger& ledger) {
  Tenants tenants(problem);
  for (Position now = 0; now < problem.length(); ++now) {
    const PageId page = problem.PageAt(now);
    const bool is_fault = ledger.Lacks(page);
    while (is_fault && !ledger.HasRoomFor(page))
      ledger.Evict(tenants.Expel(now));
    if (is_fault || rules.hit_renews) {
      const double credit =
          rules.gives_credit ? problem.WeightOf(page) * kCreditUnits : 0;
      tenants.Renew(page, credit / static_cast<double>(problem.SizeOf(page)),
                    now);
    }
    if (is_fault) {
      tenants.Admit(page);
      ledger.Load(page);
    }
    ledger.Serve(now);
  }
}

absl::Status CheckHasWeights(const Problem& problem) {
  if (problem.metric == nullptr || problem.has_one_frame() ||
      !problem.costs.empty())
    return absl::OkStatus();
  return Error(
      "balance and landlord weigh pages by their costs, which this --metric "
      "does not give; try work-function");
}

}  // namespace pagesim
