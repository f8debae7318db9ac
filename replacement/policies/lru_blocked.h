// LRU(l)-blocked (Albers, section 2): LRU that looks ahead once a block rather
// than at each request, and evicts among the pages outside the block.
//
// The paper shields the whole block, and the queue only what is left of it.
// The victim is the same: some resident page is outside the block, and it is
// older than any page that the block has used.

#ifndef PAGESIM_REPLACEMENT_POLICIES_LRU_BLOCKED_H_
#define PAGESIM_REPLACEMENT_POLICIES_LRU_BLOCKED_H_

#include "replacement/policies/lru.h"

namespace pagesim {

class LruBlocked : public Lru {
 public:
  static constexpr PolicyInfo kInfo = {
      .name = "lru-blocked",
      .summary = "LRU that renews its window once a block.",
      .reason = "least recently used, at {used}",
      .sees = Sees::kEveryAccess,
      .window = WindowUse::kBlocks,
      .ratio = "at most k-l+1 (Albers, Theorem 2)",
      .has_finite_state = true,
  };

  using Lru::Lru;
};

}  // namespace pagesim

#endif  // PAGESIM_REPLACEMENT_POLICIES_LRU_BLOCKED_H_
