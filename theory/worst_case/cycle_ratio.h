// The cycle of a graph with the highest ratio of two costs, in exact
// arithmetic.

#ifndef PAGESIM_THEORY_WORST_CASE_CYCLE_RATIO_H_
#define PAGESIM_THEORY_WORST_CASE_CYCLE_RATIO_H_

#include <cstddef>
#include <cstdint>
#include <vector>

namespace pagesim {

struct CostGraph {
  struct Edge {
    uint32_t to;
    uint8_t loads;
    uint8_t opt_loads;
    uint8_t tag;  // The caller's.
  };

  size_t nodes() const { return first_edge.size() - 1; }
  uint32_t SourceOf(uint32_t edge) const;

  std::vector<Edge> edges;                 // By their source.
  std::vector<uint32_t> first_edge = {0};  // Of each node, and then the end.
};

struct Cycle {
  std::vector<uint32_t> edges;
  int64_t loads = 0;
  int64_t opt_loads = 1;  // 0 makes the ratio infinite.
};

// It has no edges if no cycle has any loads.
Cycle CycleOfHighestRatio(const CostGraph& graph);

}  // namespace pagesim

#endif  // PAGESIM_THEORY_WORST_CASE_CYCLE_RATIO_H_
