// Young's loose competitiveness (section 5.5 of Irani's survey). The usual
// ratio lets an adversary aim at one size of memory. This one asks only that a
// policy be near the optimum at most sizes, and lets it off where it seldom
// faults.

#ifndef PAGESIM_ANALYSIS_LOOSE_RATIO_H_
#define PAGESIM_ANALYSIS_LOOSE_RATIO_H_

#include "absl/status/status.h"
#include "analysis/curve.h"

namespace pagesim {

// Sets the curve's `looseness`, and each series' `loose_ratio`. The curve must
// have opt, and each series every size from 1 to `looseness.sizes`.
absl::Status AddLooseRatios(const Looseness& looseness, Curve& curve);

}  // namespace pagesim

#endif  // PAGESIM_ANALYSIS_LOOSE_RATIO_H_
