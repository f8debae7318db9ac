#include "analysis/instance.h"

#include <algorithm>

#include "absl/container/flat_hash_set.h"
#include "base/status.h"
#include "base/text.h"

namespace pagesim {

void Instance::SetWeights(const PageWeights& weights, CostModel model) {
  cost_model_ = model;
  sizes_ = weights.SizesOf(trace_);
  smallest_size_ = std::ranges::min(sizes_);
  largest_size_ = std::ranges::max(sizes_);
  if (model == CostModel::kColumn) costs_ = weights.CostsOf(trace_);
  if (model != CostModel::kBit) return;
  for (const uint64_t size : sizes_)
    costs_.push_back(static_cast<double>(size));
}

absl::Status Instance::SetMetric(const EdgeList* graph) {
  cost_model_ = CostModel::kMetric;
  if (graph == nullptr) {
    if (!trace_.labels().page_names.empty())
      return Error("this needs page numbers, and the trace's pages have names");
    metric_ = Metric::OfLine(trace_.pages());
    return absl::OkStatus();
  }
  PAGESIM_ASSIGN_OR_RETURN(const EdgeList on_pages, graph->On(trace_));
  PAGESIM_ASSIGN_OR_RETURN(metric_,
                           Metric::OfGraph(on_pages, trace_.pages().size()));
  return absl::OkStatus();
}

void Instance::SetStarMetric() {
  cost_model_ = CostModel::kMetric;
  costs_.resize(trace_.pages().size(), 1);
  metric_ = Metric::OfStar(costs_);
}

absl::Status Instance::SetAccessGraph(const EdgeList& graph, Note note) {
  PAGESIM_ASSIGN_OR_RETURN(graph_, graph.On(trace_));
  absl::flat_hash_set<std::pair<PageId, PageId>> edges;
  for (const EdgeList::Edge& edge : graph_->edges)
    edges.insert(std::minmax(PageId{edge.from}, PageId{edge.to}));
  uint64_t jumps = 0;
  const std::span<const Reference> references = trace_.references();
  for (Position at = 1; at < references.size(); ++at) {
    const std::pair<PageId, PageId> step =
        std::minmax(references[at - 1].page(), references[at].page());
    jumps += step.first != step.second && !edges.contains(step) ? 1U : 0U;
  }
  if (jumps > 0)
    note(absl::StrCat("the trace is not a walk on the graph: it takes ",
                      Counted(jumps, "step"), " along no edge"));
  return absl::OkStatus();
}

uint64_t Instance::total_size() const {
  uint64_t total = 0;
  for (const uint64_t size : sizes_)
    total += std::min(size, UINT64_MAX / 4 - total);
  return total;
}

Problem Instance::Given() const {
  return {.references = trace_.references(),
          .pages = trace_.pages().size(),
          .sizes = std::span(sizes_).first(has_sizes() ? sizes_.size() : 0),
          .costs = costs_,
          .metric = metric_ ? &*metric_ : nullptr,
          .graph = graph_ ? &*graph_ : nullptr,
          .search_steps = search_steps_,
          .has_requests = !trace_.requests().empty(),
          .has_events = !trace_.events().empty(),
          .addresses = trace_.pages()};
}

}  // namespace pagesim
