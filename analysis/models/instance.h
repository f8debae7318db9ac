#ifndef PAGESIM_ANALYSIS_MODELS_INSTANCE_H_
#define PAGESIM_ANALYSIS_MODELS_INSTANCE_H_

#include <array>
#include <cstdint>
#include <optional>
#include <vector>

#include "absl/status/status.h"
#include "analysis/grid.h"
#include "theory/problem.h"
#include "theory/weights/page_weights.h"
#include "trace/edge_list.h"
#include "trace/trace.h"

namespace pagesim {

// What a load costs.
enum class CostModel : uint8_t {
  kFault,   // 1.
  kBit,     // The page's size.
  kColumn,  // What the trace says.
  kMetric,  // The distance from the page before.
};

// In the order of the enumerators.
inline constexpr std::array kCostModelNames = {"fault", "bit", "column",
                                               "metric"};

// A trace, with what the papers' other models know of its pages.
class Instance {
 public:
  Instance(const Trace& trace, uint64_t search_steps)
      : trace_(trace), search_steps_(search_steps) {}

  void SetWeights(const PageWeights& weights, CostModel model);
  // With no graph, the pages lie on a line.
  absl::Status SetMetric(const EdgeList* graph);
  absl::Status SetAccessGraph(const EdgeList& graph, Note note);

  const Trace& trace() const { return trace_; }
  std::optional<CostModel> cost_model() const { return cost_model_; }
  bool has_graph() const { return graph_.has_value(); }
  bool has_sizes() const { return smallest_size_ != largest_size_; }
  uint64_t smallest_size() const { return smallest_size_; }
  uint64_t largest_size() const { return largest_size_; }
  uint64_t total_size() const;

  // Each lasts as long as this does. Where pages have one size, bytes are so
  // many frames.
  Problem InFrames(uint64_t frames) const;
  Problem InBytes(uint64_t bytes) const;

 private:
  const Trace& trace_;
  uint64_t search_steps_;
  std::optional<CostModel> cost_model_;
  std::vector<uint64_t> sizes_;
  uint64_t smallest_size_ = trace_.labels().page_size;
  uint64_t largest_size_ = smallest_size_;
  std::vector<double> costs_;
  std::optional<Metric> metric_;
  std::optional<EdgeList> graph_;
};

}  // namespace pagesim

#endif  // PAGESIM_ANALYSIS_MODELS_INSTANCE_H_
