#ifndef PAGESIM_THEORY_WEIGHTS_LOWER_BOUND_H_
#define PAGESIM_THEORY_WEIGHTS_LOWER_BOUND_H_

#include "theory/problem.h"

namespace pagesim {

// A cost that no algorithm beats without reordering, on a trace of any length.
double LowerBoundOnCost(const Problem& problem);

}  // namespace pagesim

#endif  // PAGESIM_THEORY_WEIGHTS_LOWER_BOUND_H_
