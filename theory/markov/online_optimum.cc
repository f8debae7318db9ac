#include "theory/markov/online_optimum.h"

#include <algorithm>
#include <cmath>
#include <optional>

#include "base/status.h"
#include "base/text.h"
#include "theory/algorithm.h"
#include "theory/demand_paging.h"

namespace pagesim {
namespace {

absl::Status CheckMarkovOptimum(const Problem& problem) {
  PAGESIM_ASSIGN_OR_RETURN(const MarkovChain chain, MarkovChain::Of(problem));
  return PageSets::CheckSize(chain.states(), problem.capacity,
                             problem.search_steps);
}

absl::Status ServeMarkovOptimum(const Problem& problem, Ledger& ledger) {
  PAGESIM_ASSIGN_OR_RETURN(const MarkovChain chain, MarkovChain::Of(problem));
  std::optional<OnlineOptimum> optimum;
  return ServeOnDemand(
      problem, ledger,
      [&](const std::vector<PageId>& memory,
          PageId page) -> absl::StatusOr<size_t> {
        if (!optimum) {
          PAGESIM_ASSIGN_OR_RETURN(
              optimum,
              OnlineOptimum::Of(chain, memory.size(), problem.search_steps));
        }
        return optimum->VictimFor(optimum->memories().NumberOf(memory), page);
      });
}

}  // namespace

OnlineOptimum::OnlineOptimum(size_t states, size_t frames)
    : states_(states),
      memories_(states, frames),
      values_(memories_.rests() * states) {}

absl::StatusOr<OnlineOptimum> OnlineOptimum::Of(const MarkovChain& chain,
                                                size_t frames,
                                                uint64_t search_steps) {
  constexpr double kPrecision = 1e-9;
  // An entry of a table takes far less time than a step of the other searches.
  constexpr uint64_t kEntriesInAStep = 200;
  OnlineOptimum optimum(chain.states(), frames);
  const uint64_t most_passes =
      search_steps * kEntriesInAStep / optimum.values_.size();
  for (uint64_t passes = 0; passes < most_passes; ++passes) {
    if (optimum.Improve(chain) < kPrecision) return optimum;
  }
  return Error("its fault rate has not settled after ", WithCommas(most_passes),
               " passes over the chain; raise --search-steps");
}

double OnlineOptimum::Improve(const MarkovChain& chain) {
  std::vector<double> next = values_;
  std::vector<double> after(states_);  // By the next reference.
  double least_gain = INFINITY;
  double most_gain = -HUGE_VAL;
  for (size_t memory = 0; memory < memories_.size(); ++memory) {
    const std::span<const PageId> members = memories_.Members(memory);
    for (uint32_t index = 0, place = 0; index < states_; ++index) {
      const PageId page{index};
      after[index] = place < members.size() && members[place] == page
                         ? ValueOf(memory, place++, page)
                         : 1 + ValueOf(memory, VictimFor(memory, page), page);
    }
    for (size_t place = 0; place < members.size(); ++place) {
      const size_t last = Index(members[place]);
      double& value = next[memories_.Without(memory, place) * states_ + last];
      double gain = -value;
      for (size_t page = 0; page < states_; ++page)
        gain += chain.Chance(last, page) * after[page];
      least_gain = std::min(least_gain, gain);
      most_gain = std::max(most_gain, gain);
      // Half a step, or the values of a periodic chain would never settle.
      value += (gain - fault_rate_) / 2;
    }
  }
  values_ = std::move(next);
  fault_rate_ = (least_gain + most_gain) / 2;
  return most_gain - least_gain;
}

size_t OnlineOptimum::VictimFor(size_t memory, PageId page) const {
  constexpr double kRounding = 1e-12;
  size_t best = 0;
  for (size_t place = 1; place < memories_.Members(memory).size(); ++place) {
    if (ValueOf(memory, place, page) < ValueOf(memory, best, page) - kRounding)
      best = place;
  }
  return best;
}

const Algorithm kMarkovOptimum = {
    .name = "markov-opt",
    .summary = "the best online policy for a small Markov chain",
    .is_offline = true,
    .check =
        [](const Problem& problem) {
          return At("markov-opt", CheckMarkovOptimum(problem));
        },
    .serve = ServeMarkovOptimum,
};

}  // namespace pagesim
