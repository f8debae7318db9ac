// The best online policy for references that follow a known Markov chain, from
// Karlin, Phillips and Raghavan, "Markov Paging" (1992).
//
// What is to come depends only on the memory and the last reference. So this is
// a Markov decision process, which value iteration solves. It has a state for
// every memory, and is only for small chains.

#ifndef PAGESIM_THEORY_MARKOV_ONLINE_OPTIMUM_H_
#define PAGESIM_THEORY_MARKOV_ONLINE_OPTIMUM_H_

#include <cstdint>
#include <vector>

#include "absl/status/statusor.h"
#include "theory/markov/chain.h"
#include "theory/search/page_sets.h"

namespace pagesim {

class OnlineOptimum {
 public:
  // The chain must have more states than there are frames.
  static absl::StatusOr<OnlineOptimum> Of(const MarkovChain& chain,
                                          size_t frames, uint64_t search_steps);

  // In the long run, for each reference.
  double fault_rate() const { return fault_rate_; }

  // The victim's place among the members of a memory that lacks `page`. A tie
  // goes against the page that came first in the trace.
  size_t VictimFor(size_t memory, PageId page) const;
  const PageSets& memories() const { return memories_; }

 private:
  OnlineOptimum(size_t states, size_t frames);

  // One step of the iteration. It returns how far the rate is still in doubt.
  double Improve(const MarkovChain& chain);
  double ValueOf(size_t memory, size_t place, PageId page) const {
    return values_[memories_.Without(memory, place) * states_ + Index(page)];
  }

  size_t states_;
  PageSets memories_;
  // The faults to come, up to a constant. It is by the other resident pages,
  // and then by the page that was referenced last.
  std::vector<double> values_;
  double fault_rate_ = 0;
};

}  // namespace pagesim

#endif  // PAGESIM_THEORY_MARKOV_ONLINE_OPTIMUM_H_
