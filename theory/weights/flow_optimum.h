#ifndef PAGESIM_THEORY_WEIGHTS_FLOW_OPTIMUM_H_
#define PAGESIM_THEORY_WEIGHTS_FLOW_OPTIMUM_H_

#include <cstdint>

#include "absl/status/status.h"
#include "theory/ledger.h"
#include "theory/problem.h"

namespace pagesim {

// Its time grows with the changes of page times the frames.
inline constexpr uint64_t kMostFlowWork = 500'000'000;
inline constexpr uint64_t kMostFlowTimes = 20'000'000;

// The optimum for pages of one size and any costs, in order. Past the limits it
// gives a ResourceExhausted error.
absl::Status ServeByFlow(const Problem& problem, Ledger& ledger);

}  // namespace pagesim

#endif  // PAGESIM_THEORY_WEIGHTS_FLOW_OPTIMUM_H_
