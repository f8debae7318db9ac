// What the papers prove in their other models. The letters are those of
// bounds.h, with r for the reordering and n for the items of a list.

#ifndef PAGESIM_THEORY_BOUNDS_MODEL_BOUNDS_H_
#define PAGESIM_THEORY_BOUNDS_MODEL_BOUNDS_H_

#include <cstdint>
#include <vector>

#include "theory/bounds/bounds.h"

namespace pagesim {

// Against an optimum that reorders. Few of them hold with costs.
std::vector<Bound> ReorderingBounds(const PagingSetting& setting,
                                    uint64_t reorder, bool has_costs,
                                    bool has_metric);

std::vector<Bound> WeightBounds(const PagingSetting& setting);

// Pages take their own sizes of a memory that is given in bytes.
struct SizeSetting {
  double memory_over_smallest;  // The survey's k, which is not rounded.
  bool has_own_costs;           // If not, a load costs 1, or the page's size.
  bool has_lookahead;
  bool reorders;
};
std::vector<Bound> SizeBounds(const SizeSetting& setting);

// Theorem 17 of Albers's report, on so many pages.
Bound WeightedLowerBound(uint64_t frames, uint64_t lookahead, uint64_t pages);

std::vector<Bound> AccessGraphBounds(const PagingSetting& setting);

// On a metric, with each frame as a server.
std::vector<Bound> ServerBounds(const PagingSetting& setting);

// Each process knows its own future.
std::vector<Bound> SharedCacheBounds(uint64_t frames, uint64_t processes);

std::vector<Bound> ListBounds(uint64_t items, Lookahead lookahead);

}  // namespace pagesim

#endif  // PAGESIM_THEORY_BOUNDS_MODEL_BOUNDS_H_
