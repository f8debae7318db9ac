// Young's GreedyDual. A page is loaded with credit for its cost. To make room,
// every page pays rent by its size until one has no credit left, and that one
// goes.
//
// We keep the total of the rent, and for each page the total at which its
// credit runs out. So a reference takes O(log k) time.

#ifndef PAGESIM_THEORY_WEIGHTS_GREEDY_DUAL_H_
#define PAGESIM_THEORY_WEIGHTS_GREEDY_DUAL_H_

#include "absl/status/status.h"
#include "theory/ledger.h"
#include "theory/problem.h"

namespace pagesim {

struct GreedyDualRules {
  bool gives_credit;
  bool hit_renews;  // Its credit, and its place among those that tie.
};

// A tie goes against the page that was loaded or renewed first. With lookahead,
// pages in the window are passed over, unless all are.
void ServeByGreedyDual(const Problem& problem, GreedyDualRules rules,
                       Ledger& ledger);

// For those that give credit. With one frame there is no choice to weigh.
absl::Status CheckHasWeights(const Problem& problem);

}  // namespace pagesim

#endif  // PAGESIM_THEORY_WEIGHTS_GREEDY_DUAL_H_
