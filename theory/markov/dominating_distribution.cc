// The dominating distribution, from Lund, Phillips and Reingold, "IP over
// Connection-Oriented Networks and Distributional Paging" (1994). The
// references follow a known Markov chain.
//
// The victim is drawn so that, whichever resident page we compare it with, it
// is no more likely to be needed before that page than after it. Such a
// distribution always exists, and a linear programme finds it. The fault rate
// is within a factor of 4 of the best online policy's, at far less work.

#include <algorithm>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "base/random.h"
#include "theory/algorithm.h"
#include "theory/demand_paging.h"
#include "theory/markov/chain.h"
#include "theory/markov/zero_sum_game.h"

namespace pagesim {
namespace {

class DominatingDistribution {
 public:
  DominatingDistribution(const MarkovChain& chain, uint64_t seed)
      : order_(chain), random_(seed) {}

  absl::StatusOr<size_t> DrawVictim(const std::vector<PageId>& memory,
                                    PageId page) {
    constexpr size_t kMostChancesKept = 10'000'000;
    if (known_.size() * memory.size() > kMostChancesKept) known_.clear();
    std::vector<double>& chances = known_[{memory, page}];
    if (chances.empty()) {
      PAGESIM_ASSIGN_OR_RETURN(chances, Solve(memory, page));
    }
    double rest = random_.Fraction();
    for (size_t place = 0; place < chances.size(); ++place) {
      rest -= chances[place];
      if (rest < 0) return place;
    }
    // Rounding has left the chances just short of 1.
    return static_cast<size_t>(std::ranges::max_element(chances) -
                               chances.begin());
  }

 private:
  absl::StatusOr<std::vector<double>> Solve(const std::vector<PageId>& memory,
                                            PageId page) const {
    std::vector<double> needed_sooner;
    for (const PageId victim : memory) {
      for (const PageId other : memory)
        needed_sooner.push_back(
            victim == other ? 0.5
                            : order_.ChanceOfFirst(Index(page), Index(victim),
                                                   Index(other)));
    }
    return BestMixedStrategy(needed_sooner, memory.size());
  }

  HittingOrder order_;
  Random random_;
  // By the memory and the faulting page.
  absl::flat_hash_map<std::pair<std::vector<PageId>, PageId>,
                      std::vector<double>>
      known_;
};

absl::Status ServeDominating(const Problem& problem, Ledger& ledger) {
  PAGESIM_ASSIGN_OR_RETURN(const MarkovChain chain, MarkovChain::Of(problem));
  DominatingDistribution distribution(chain, problem.seed);
  return ServeOnDemand(problem, ledger,
                       [&](const std::vector<PageId>& memory, PageId page) {
                         return distribution.DrawVictim(memory, page);
                       });
}

}  // namespace

const Algorithm kDominatingDistribution = {
    .name = "dominating",
    .summary =
        "for a Markov chain: draws a victim that is likely to be needed later "
        "than any other page",
    .is_randomised = true,
    .is_offline = true,
    .check =
        [](const Problem& problem) {
          const absl::Status chain = MarkovChain::Of(problem).status();
          return At("dominating", chain.ok() ? CheckSolverOfGames() : chain);
        },
    .serve = ServeDominating,
};

}  // namespace pagesim
