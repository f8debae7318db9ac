// A replay spends most of its time waiting for the host's memory. These hints
// bring state into the host's cache early. None changes a decision.
//
// A policy may have any of three functions, which only fetch what it will read:
// CacheHitAhead(frame) for a hit, CacheVictimAhead(frame) for an eviction, and
// CacheGhostAhead(page) for what it remembers of an absent page.

#ifndef PAGESIM_REPLACEMENT_CACHE_HINTS_H_
#define PAGESIM_REPLACEMENT_CACHE_HINTS_H_

#include <span>

#include "base/ids.h"

namespace pagesim {

// A policy's containers tell the pager of likely victims.
class EvictionHints {
 public:
  // Unless frames come in order, each should come among the `later`, and then
  // among the `soon`.
  virtual void MayEvictSoon(std::span<const FrameId> soon,
                            std::span<const FrameId> later) const = 0;

 protected:
  ~EvictionHints() = default;
};

}  // namespace pagesim

#endif  // PAGESIM_REPLACEMENT_CACHE_HINTS_H_
