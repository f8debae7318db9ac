#ifndef PAGESIM_THEORY_REORDERING_METRIC_H_
#define PAGESIM_THEORY_REORDERING_METRIC_H_

#include <span>
#include <vector>

#include "absl/status/statusor.h"
#include "base/ids.h"
#include "trace/edge_list.h"

namespace pagesim {

// Distances between pages.
class Metric {
 public:
  static constexpr size_t kMostVertices = 2000;

  // The lengths of the shortest paths in a graph, whose first `pages` vertices
  // are the pages. So any edges give a metric.
  static absl::StatusOr<Metric> OfGraph(const EdgeList& graph, size_t pages);

  // The difference of page numbers, as on a tape.
  static Metric OfLine(std::span<const PageAddress> pages);

  // Each page lies on a ray of its own, at half its cost from the centre.
  static Metric OfStar(std::span<const double> costs);

  double Between(PageId from, PageId to) const {
    if (!rays_.empty())
      return from == to ? 0 : rays_[Index(from)] + rays_[Index(to)];
    if (places_.empty()) return distances_[Index(from) * vertices_ + Index(to)];
    const auto [low, high] =
        std::minmax(places_[Index(from)], places_[Index(to)]);
    return static_cast<double>(high - low);
  }

  // From each vertex to each. Empty on a line or a star.
  std::span<const double> distances() const { return distances_; }

 private:
  std::vector<uint64_t> places_;
  std::vector<double> rays_;
  size_t vertices_ = 0;
  std::vector<double> distances_;
};

}  // namespace pagesim

#endif  // PAGESIM_THEORY_REORDERING_METRIC_H_
