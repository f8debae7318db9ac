#ifndef PAGESIM_TRACE_WORKLOADS_WORKLOAD_H_
#define PAGESIM_TRACE_WORKLOADS_WORKLOAD_H_

#include <cstdint>
#include <functional>
#include <span>
#include <string>
#include <vector>

#include "base/random.h"
#include "base/spec.h"
#include "trace/edge_list.h"

namespace pagesim {

// An endless stream of the page numbers below `pages`.
struct Workload {
  uint64_t pages;
  std::function<void(Random&, std::span<uint64_t>)> fill;
  std::vector<std::string> page_names = {};  // Empty where pages are numbers.
};

struct WorkloadKind {
  const char* name;
  const char* summary;
  std::span<const Parameter> parameters;
  // `length` is the number of references in the whole trace.
  Workload (*make)(const Arguments&, uint64_t length, Random&) = nullptr;
  // In its place, for one that needs a graph.
  absl::StatusOr<Workload> (*make_on_graph)(const EdgeList&) = nullptr;
};

std::span<const WorkloadKind> AllWorkloads();

// Each starts at the first vertex, and takes an edge with a chance in
// proportion to its weight. A walk takes edges both ways.
absl::StatusOr<Workload> WalkOn(const EdgeList& graph);
absl::StatusOr<Workload> MarkovChainOn(const EdgeList& graph);

}  // namespace pagesim

#endif  // PAGESIM_TRACE_WORKLOADS_WORKLOAD_H_
