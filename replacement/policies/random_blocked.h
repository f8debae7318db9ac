// RANDOM(l)-blocked, from section 3 of Albers, "On the Influence of Lookahead
// in Competitive Paging Algorithms" (1997). References arrive in *blocks*, each
// of which is as far as a lookahead of l reaches from its start. At the start
// of a block, the policy loads the block's missing pages, in place of random
// pages outside the block.
//
// The paper draws all the victims at once. Drawing them one by one, without
// replacement, gives each subset the same chance.

#ifndef PAGESIM_REPLACEMENT_POLICIES_RANDOM_BLOCKED_H_
#define PAGESIM_REPLACEMENT_POLICIES_RANDOM_BLOCKED_H_

#include "replacement/policies/random.h"

namespace pagesim {

class RandomBlocked : public RandomEviction {
 public:
  static constexpr PolicyInfo kInfo = {.name = "random-blocked",
                                       .sees = Sees::kLoads,
                                       .window = WindowUse::kLoadsBlocks,
                                       .is_randomised = true};
  static constexpr PolicyDescription kDescription = {
      .summary = "Loads each block ahead, in place of random pages outside it.",
      .reason = "chosen at random",
      .ratio = "at most k-l+1 (Albers, Theorem 6)"};

  using RandomEviction::RandomEviction;
};

}  // namespace pagesim

#endif  // PAGESIM_REPLACEMENT_POLICIES_RANDOM_BLOCKED_H_
