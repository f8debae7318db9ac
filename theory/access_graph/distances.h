#ifndef PAGESIM_THEORY_ACCESS_GRAPH_DISTANCES_H_
#define PAGESIM_THEORY_ACCESS_GRAPH_DISTANCES_H_

#include <cstdint>
#include <vector>

#include "absl/container/flat_hash_set.h"
#include "base/containers/id_array.h"
#include "base/ids.h"

namespace pagesim {

// An undirected graph, with each vertex's distance from the marked ones.
//
// Within a phase marks are only added, so distances only fall. Each search
// starts from the new marks, and goes no further than the caller has use for.
class Distances {
 public:
  static constexpr uint32_t kFar = UINT32_MAX;

  explicit Distances(size_t vertices)
      : neighbours_(vertices), distances_(vertices, kFar) {}

  // Between two calls of Spread, only two marked vertices may be joined, unless
  // the phase has just begun.
  void Join(PageId a, PageId b) {
    if (a == b || !edges_.insert(std::minmax(a, b)).second) return;
    neighbours_[a].push_back(b);
    neighbours_[b].push_back(a);
  }

  uint32_t Of(PageId vertex) const { return distances_[vertex]; }

  void Mark(PageId vertex) { Lower(vertex, 0); }

  void EraseMarks() {
    for (const PageId vertex : reached_) distances_[vertex] = kFar;
    reached_.clear();
    frontier_.clear();
  }

  // Makes each distance exact that is below `radius()`, which may only fall
  // within a phase. The others are too high, if anything.
  template <typename Radius>
  void Spread(Radius radius) {
    for (uint32_t distance = 1; !frontier_.empty() && distance < radius();
         ++distance) {
      std::swap(frontier_, last_frontier_);
      frontier_.clear();
      for (const PageId vertex : last_frontier_) {
        for (const PageId neighbour : neighbours_[vertex])
          Lower(neighbour, distance);
      }
    }
    frontier_.clear();
  }

 private:
  void Lower(PageId vertex, uint32_t distance) {
    if (distances_[vertex] <= distance) return;
    if (distances_[vertex] == kFar) reached_.push_back(vertex);
    distances_[vertex] = distance;
    frontier_.push_back(vertex);
  }

  absl::flat_hash_set<std::pair<PageId, PageId>> edges_;
  IdArray<PageId, std::vector<PageId>> neighbours_;
  IdArray<PageId, uint32_t> distances_;
  std::vector<PageId> reached_;
  std::vector<PageId> frontier_;
  std::vector<PageId> last_frontier_;
};

}  // namespace pagesim

#endif  // PAGESIM_THEORY_ACCESS_GRAPH_DISTANCES_H_
