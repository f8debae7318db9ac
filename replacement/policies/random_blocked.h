// RANDOM(l)-blocked (Albers, section 3): at the start of each block, load the
// block's missing pages in place of random pages outside it.
//
// The paper draws all the victims at once. Drawing them one by one, without
// replacement, gives each subset the same chance.

#ifndef PAGESIM_REPLACEMENT_POLICIES_RANDOM_BLOCKED_H_
#define PAGESIM_REPLACEMENT_POLICIES_RANDOM_BLOCKED_H_

#include "replacement/policies/random.h"

namespace pagesim {

class RandomBlocked : public RandomEviction {
 public:
  static constexpr PolicyInfo kInfo = {
      .name = "random-blocked",
      .summary = "Loads each block ahead, in place of random pages outside it.",
      .reason = "chosen at random",
      .sees = Sees::kLoads,
      .window = WindowUse::kLoadsBlocks,
      .ratio = "at most k-l+1 (Albers, Theorem 6)",
      .is_randomised = true,
  };

  using RandomEviction::RandomEviction;
};

}  // namespace pagesim

#endif  // PAGESIM_REPLACEMENT_POLICIES_RANDOM_BLOCKED_H_
