// LRU(l)-blocked, from section 2 of Albers, "On the Influence of Lookahead in
// Competitive Paging Algorithms" (1997). References arrive in *blocks*, each of
// which is as far as a lookahead of l reaches from its start. The victim is the
// least recently used (LRU) page outside the present block.
//
// The paper spares the whole block, and our window holds only what is left of
// it. The victim is the same: some resident page is outside the block, and it
// is older than any page that the block has used.

#ifndef PAGESIM_REPLACEMENT_POLICIES_LRU_BLOCKED_H_
#define PAGESIM_REPLACEMENT_POLICIES_LRU_BLOCKED_H_

#include "replacement/policies/lru.h"

namespace pagesim {

class LruBlocked : public Lru {
 public:
  static constexpr PolicyInfo kInfo = {.name = "lru-blocked",
                                       .sees = Sees::kEveryReference,
                                       .hooks = kOnHit,
                                       .window = WindowUse::kBlocks,
                                       .has_finite_state = true};
  static constexpr PolicyDescription kDescription = {
      .summary = "LRU that renews its window once a block.",
      .reason = "least recently used, at {used}",
      .ratio = "at most k-l+1 (Albers, Theorem 2)"};

  using Lru::Lru;
};

}  // namespace pagesim

#endif  // PAGESIM_REPLACEMENT_POLICIES_LRU_BLOCKED_H_
