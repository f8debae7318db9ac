#include "theory/markov/chain.h"

#include <algorithm>
#include <numeric>
#include <span>
#include <string>
#include <utility>

#include "base/status.h"
#include "base/text.h"

namespace pagesim {
namespace {

// Entry (i, j) is the mean number of visits to j, on a walk from i that stops
// at state 0. That is the inverse of I - P without that state. The matrix is
// diagonally dominant, so the elimination needs no pivoting.
std::vector<double> VisitsBeforeStateZero(const MarkovChain& chain) {
  const size_t count = chain.states();
  std::vector<double> visits(count * count);
  const auto row = [&](size_t i) { return &visits[i * count]; };
  for (size_t i = 1; i < count; ++i) {
    for (size_t j = 1; j < count; ++j)
      row(i)[j] = (i == j ? 1 : 0) - chain.Chance(i, j);
  }
  for (size_t pivot = 1; pivot < count; ++pivot) {
    const double scale = std::exchange(row(pivot)[pivot], 1);
    for (size_t j = 1; j < count; ++j) row(pivot)[j] /= scale;
    for (size_t i = 1; i < count; ++i) {
      if (i == pivot) continue;
      const double factor = std::exchange(row(i)[pivot], 0);
      for (size_t j = 1; j < count; ++j) row(i)[j] -= factor * row(pivot)[j];
    }
  }
  return visits;
}

}  // namespace

absl::StatusOr<MarkovChain> MarkovChain::Of(const Problem& problem) {
  const size_t states =
      problem.graph != nullptr ? problem.graph->names.size() : problem.pages;
  if (states > kMostStates)
    return Error("a Markov chain has at most ", WithCommas(kMostStates),
                 " pages, and this one has ", WithCommas(states));
  MarkovChain chain(states);
  if (problem.graph != nullptr) {
    for (const auto& [from, to, weight] : problem.graph->edges)
      chain.chances_[from * states + to] += weight;
  } else {
    for (Position at = 0; at < problem.length(); ++at)
      ++chain.chances_[Index(problem.PageAt(at)) * states +
                       Index(problem.PageAt((at + 1) % problem.length()))];
  }
  const auto name = [&](size_t state) {
    return Quoted(problem.graph != nullptr ? problem.graph->names[state]
                                           : std::to_string(state));
  };
  for (const bool backwards : {false, true}) {
    const size_t other = chain.FirstUnreached(backwards);
    if (other < states)
      return Error(
          "the chain has no path from page ", name(backwards ? other : 0),
          " to page ", name(backwards ? 0 : other),
          "; its edges lead only forwards, so add those that lead back");
  }
  for (size_t from = 0; from < states; ++from) {
    const auto row = std::span(chain.chances_).subspan(from * states, states);
    const double total = std::accumulate(row.begin(), row.end(), 0.0);
    for (double& chance : row) chance = total > 0 ? chance / total : 1;
  }
  return chain;
}

size_t MarkovChain::FirstUnreached(bool backwards) const {
  std::vector<bool> is_reached(states_);
  is_reached[0] = true;
  for (std::vector<size_t> open = {0}; !open.empty();) {
    const size_t state = open.back();
    open.pop_back();
    for (size_t next = 0; next < states_; ++next) {
      if (is_reached[next] ||
          (backwards ? Chance(next, state) : Chance(state, next)) == 0)
        continue;
      is_reached[next] = true;
      open.push_back(next);
    }
  }
  return static_cast<size_t>(
      std::find(is_reached.begin(), is_reached.end(), false) -
      is_reached.begin());
}

HittingOrder::HittingOrder(const MarkovChain& chain)
    : states_(chain.states()), steps_(states_ * states_) {
  const std::vector<double> visits = VisitsBeforeStateZero(chain);
  std::vector<double> to_zero(states_);
  // The visits to each state between two visits to state 0.
  std::vector<double> in_a_round(states_);
  in_a_round[0] = 1;
  for (size_t i = 0; i < states_; ++i) {
    for (size_t j = 0; j < states_; ++j) {
      to_zero[i] += visits[i * states_ + j];
      in_a_round[j] += chain.Chance(0, i) * visits[i * states_ + j];
    }
  }
  const double round =
      std::accumulate(in_a_round.begin(), in_a_round.end(), 0.0);
  for (size_t i = 0; i < states_; ++i) {
    for (size_t j = 0; j < states_; ++j)
      steps_[i * states_ + j] =
          to_zero[i] - to_zero[j] +
          (visits[j * states_ + j] - visits[i * states_ + j]) * round /
              in_a_round[j];
  }
}

}  // namespace pagesim
