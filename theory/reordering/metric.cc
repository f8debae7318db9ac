#include "theory/reordering/metric.h"

#include <algorithm>
#include <cmath>

#include "base/status.h"
#include "base/text.h"

namespace pagesim {

absl::StatusOr<Metric> Metric::OfGraph(const EdgeList& graph, size_t pages) {
  const size_t count = graph.names.size();
  if (count > kMostVertices)
    return Error("a metric has at most ", WithCommas(kMostVertices),
                 " vertices, with the trace's pages");
  Metric metric;
  metric.vertices_ = count;
  metric.distances_.resize(count * count, INFINITY);
  const auto row = [&](size_t from) {
    return &metric.distances_[from * count];
  };
  for (size_t vertex = 0; vertex < count; ++vertex) row(vertex)[vertex] = 0;
  for (const auto& [from, to, weight] : graph.edges)
    row(from)[to] = row(to)[from] = std::min(row(from)[to], weight);
  // Floyd and Warshall.
  for (size_t via = 0; via < count; ++via) {
    for (size_t from = 0; from < count; ++from) {
      const double first_leg = row(from)[via];
      for (size_t to = 0; to < count && first_leg < INFINITY; ++to)
        row(from)[to] = std::min(row(from)[to], first_leg + row(via)[to]);
    }
  }
  for (size_t page = 1; page < pages; ++page) {
    if (std::isinf(row(0)[page]))
      return Error("no path joins the pages ", Quoted(graph.names[0]), " and ",
                   Quoted(graph.names[page]));
  }
  return metric;
}

Metric Metric::OfLine(std::span<const PageAddress> pages) {
  Metric metric;
  for (const PageAddress& address : pages)
    metric.places_.push_back(Number(address.page));
  return metric;
}

Metric Metric::OfStar(std::span<const double> costs) {
  Metric metric;
  for (const double cost : costs) metric.rays_.push_back(cost / 2);
  return metric;
}

}  // namespace pagesim
