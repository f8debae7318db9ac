// The part of Graphviz's language that lists edges.

#ifndef PAGESIM_TRACE_GRAPHVIZ_H_
#define PAGESIM_TRACE_GRAPHVIZ_H_

#include <cstdint>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "absl/strings/string_view.h"

namespace pagesim {

// An edge as a file gives it: its two ends, and perhaps a weight.
struct WrittenEdge {
  uint64_t line;
  std::vector<std::string> tokens;
};

// Whether a text starts with `graph` or `digraph`, and an opening brace.
bool IsGraphviz(absl::string_view text);

// An edge's weight is its `len` or its `weight`, or else 1. Other attributes,
// and statements that are no edges, are passed over.
absl::StatusOr<std::vector<WrittenEdge>> GraphvizEdges(absl::string_view text);

}  // namespace pagesim

#endif  // PAGESIM_TRACE_GRAPHVIZ_H_
