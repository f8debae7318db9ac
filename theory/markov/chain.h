#ifndef PAGESIM_THEORY_MARKOV_CHAIN_H_
#define PAGESIM_THEORY_MARKOV_CHAIN_H_

#include <cstddef>
#include <vector>

#include "absl/status/statusor.h"
#include "theory/problem.h"

namespace pagesim {

// The chance of each page following each other. Its first states are the pages.
class MarkovChain {
 public:
  static constexpr size_t kMostStates = 1000;

  // From the problem's graph, whose edges lead forwards with chances in
  // proportion to their weights. Without one, it counts the trace's steps, and
  // one more from its end to its start. Every state must lead to every other.
  static absl::StatusOr<MarkovChain> Of(const Problem& problem);

  size_t states() const { return states_; }
  double Chance(size_t from, size_t to) const {
    return chances_[from * states_ + to];
  }

 private:
  explicit MarkovChain(size_t states)
      : states_(states), chances_(states * states) {}

  // A state that state 0 does not lead to, or with `backwards` that does not
  // lead to state 0. It is states() if there is none.
  size_t FirstUnreached(bool backwards) const;

  size_t states_;
  std::vector<double> chances_;
};

// For three different states, the chance that a walk from one reaches the
// second before the third.
class HittingOrder {
 public:
  // This takes time in the cube of the states.
  explicit HittingOrder(const MarkovChain& chain);

  // Corollary 2.10 of Aldous and Fill, "Reversible Markov Chains and Random
  // Walks on Graphs". It holds for any chain.
  double ChanceOfFirst(size_t from, size_t first, size_t second) const {
    return (Steps(from, second) + Steps(second, first) - Steps(from, first)) /
           (Steps(first, second) + Steps(second, first));
  }

 private:
  // The mean number that it takes to get there.
  double Steps(size_t from, size_t to) const {
    return steps_[from * states_ + to];
  }

  size_t states_;
  std::vector<double> steps_;
};

}  // namespace pagesim

#endif  // PAGESIM_THEORY_MARKOV_CHAIN_H_
