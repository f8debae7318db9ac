#ifndef PAGESIM_EXPERIMENT_MODEL_FLAGS_H_
#define PAGESIM_EXPERIMENT_MODEL_FLAGS_H_

#include <optional>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "analysis/instance.h"
#include "experiment/flags.h"
#include "trace/edge_list.h"
#include "trace/read_options.h"

namespace pagesim {

// The flags that ask for reordering, weights or an access graph.
class ModelFlags {
 public:
  ModelFlags(std::vector<uint64_t>& reorders, ReadOptions& options,
             Audience& audience)
      : audience_(audience), reorders_(reorders), options_(options) {}

  Flags flags();

  bool reads_weights() const;
  bool has_costs() const;
  bool has_metric() const { return !metric_path_.empty(); }
  bool has_graph() const { return !graph_path_.empty(); }
  bool is_asked_for() const {
    return !reorders_.empty() || reads_weights() || has_costs() || has_graph();
  }
  std::vector<std::string> files() const { return {graph_path_, metric_path_}; }

  // Before any trace is read.
  absl::Status Prepare();

  // For the trace that was read last.
  absl::StatusOr<Instance> InstanceOf(const Trace& trace);

 private:
  bool is_star() const { return metric_path_ == "star" && reads_weights(); }

  Audience& audience_;
  std::vector<uint64_t>& reorders_;
  ReadOptions& options_;
  std::optional<CostModel> cost_model_;
  std::string metric_path_;
  std::string graph_path_;
  std::optional<EdgeList> metric_;
  std::optional<EdgeList> graph_;
  PageWeights weights_;
  std::optional<uint64_t> search_steps_;
};

}  // namespace pagesim

#endif  // PAGESIM_EXPERIMENT_MODEL_FLAGS_H_
