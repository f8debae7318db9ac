#include "experiment/model_flags.h"

#include <filesystem>
#include <utility>

#include "experiment/grid_flags.h"

namespace pagesim {

Flags ModelFlags::flags() {
  return {
      {"reorder", "R,...",
       "a request may be served once it is among R positions, counted from the "
       "first unserved one",
       AppendCounts(reorders_, 1, Problem::kMostReorder)},
      {"cost-model", "fault|bit",
       "read each page's size, from oracle-general or a CSV; a load costs 1 "
       "(fault) or the page's size (bit)",
       SetParsed(cost_model_,
                 OneOf<CostModel>(std::span(kCostModelNames).first(2)))},
      {"cost-column", "NAME|N",
       "read each page's size from a CSV, and the cost of loading it from this "
       "column",
       SetText(options_.columns.cost)},
      {"metric", "FILE|line|star",
       "a load costs the distance from the page that it replaces: the shortest "
       "path in a FILE of edges FROM TO LENGTH, the difference of their "
       "numbers (line), or the mean of their costs (star)",
       SetText(metric_path_)},
      {"graph", "FILE",
       "the access graph for far, or the chain for markov-opt and dominating; "
       "each line is an edge, FROM TO or FROM TO WEIGHT",
       SetText(graph_path_)},
      SearchStepsFlag(search_steps_),
  };
}

bool ModelFlags::reads_weights() const {
  const Columns& columns = options_.columns;
  return cost_model_ || !columns.cost.empty() ||
         (!columns.size.empty() && !columns.page.empty());
}

bool ModelFlags::has_costs() const {
  return cost_model_ == CostModel::kBit || !options_.columns.cost.empty() ||
         has_metric();
}

absl::Status ModelFlags::Prepare() {
  if ((cost_model_ && !options_.columns.cost.empty()) ||
      (reads_weights() && has_metric() && !is_star()))
    return Error("give only one of --cost-model, --cost-column and --metric");
  if (reads_weights())
    options_.on_weight = [this](PageAddress address, Weight weight) {
      weights_.Add(address, weight);
    };
  if (has_metric() && metric_path_ != "line" && !is_star()) {
    std::error_code ignored;
    if (metric_path_ == "star" && !std::filesystem::exists("star", ignored))
      return Error("--metric star needs the pages' costs; give --cost-column");
    PAGESIM_ASSIGN_OR_RETURN(metric_,
                             EdgeList::Read(metric_path_, audience_.notes()));
  }
  if (has_graph()) {
    PAGESIM_ASSIGN_OR_RETURN(graph_,
                             EdgeList::Read(graph_path_, audience_.notes()));
  }
  return absl::OkStatus();
}

absl::StatusOr<Instance> ModelFlags::InstanceOf(const Trace& trace) {
  Instance instance(trace, search_steps_.value_or(Problem::kUsualSearchSteps));
  if (reads_weights()) {
    instance.SetWeights(weights_, options_.columns.cost.empty()
                                      ? cost_model_.value_or(CostModel::kFault)
                                      : CostModel::kColumn);
    for (const std::string& note : std::exchange(weights_, {}).Notes())
      audience_.Say(note);
    if (cost_model_ && !instance.has_sizes())
      audience_.Say("every page has a size of " +
                    Counted(instance.smallest_size(), "byte"));
  }
  if (is_star()) {
    instance.SetStarMetric();
  } else if (has_metric()) {
    PAGESIM_RETURN_IF_ERROR(
        At(metric_ ? metric_path_ : "--metric line",
           instance.SetMetric(metric_ ? &*metric_ : nullptr)));
  }
  if (graph_)
    PAGESIM_RETURN_IF_ERROR(
        At(graph_path_, instance.SetAccessGraph(*graph_, audience_.notes())));
  return instance;
}

}  // namespace pagesim
