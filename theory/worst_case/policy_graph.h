// All that an adversary can do to a deterministic policy, as a finite graph.
//
// A node is what the policy remembers, and a *promise*: the coming pages that
// its window already shows. Under weak lookahead those are the next references.
// Otherwise they are distinct pages, in the order of their next reference. An
// edge serves the first of them, and promises one more. docs/theorems.md says
// why that covers windows of any length.
//
// Nodes that differ only in the names of pages are one. So each node has its
// own *labels* for the pages, and each edge says how they change.

#ifndef PAGESIM_THEORY_WORST_CASE_POLICY_GRAPH_H_
#define PAGESIM_THEORY_WORST_CASE_POLICY_GRAPH_H_

#include <cstdint>
#include <span>
#include <string>
#include <tuple>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "theory/worst_case/short_list.h"
#include "vm/kernel.h"
#include "vm/run_config.h"

namespace pagesim {

class PolicyGraph {
 public:
  struct Edge {
    uint32_t to;
    ShortList labels;  // The target's labels, by the source's.
  };

  struct Node {
    ShortList promise;  // In labels.
    // Not at the start, until the promise is as long as the window.
    bool serves = false;
    uint8_t loads = 0;  // In serving the first page of the promise.
    // The policy's state or the promise mentions the labels below this. The
    // other pages are all alike.
    uint8_t named = 0;
  };

  // Node 0 is an empty memory and an empty promise.
  PolicyGraph(const RunConfig& run, size_t pages);

  static size_t PromiseLength(Lookahead lookahead, size_t pages);

  size_t size() const { return nodes_.size(); }
  size_t bytes() const;

  // A node's loads are known once its edges have been asked for.
  const Node& node(size_t index) const { return nodes_[index]; }
  // The graph grows as far as it must. The result lasts until the next call.
  std::span<const Edge> EdgesOf(size_t index);
  // The edge that adds a page to the promise. With weak lookahead or none, each
  // page has one.
  Edge EdgeThatPromises(size_t index, uint32_t label);

 private:
  // One way to reach a node, for the real policy to replay.
  struct Example {
    uint32_t parent;
    uint8_t in_block;  // How much of the promise the present block still holds.
    ShortList pages;   // By label.
  };

  // What the policy remembers, and the pages that this mentions, by label.
  struct Memory {
    uint32_t id = 0;
    ShortList pages;
  };

  // Adds the edges of the next node that has none.
  void Grow();
  ShortList PromisedPages(size_t index) const;
  Memory Replay(size_t index);
  Memory Describe(Kernel& kernel, size_t served);
  void AddEdge(size_t from, Memory memory, ShortList promise, size_t in_block);

  RunConfig run_;
  size_t pages_;
  size_t promise_length_;
  std::vector<Node> nodes_;
  std::vector<Example> examples_;
  std::vector<Edge> edges_;
  std::vector<size_t> first_edge_ = {0};
  absl::flat_hash_map<std::string, uint32_t> memories_;
  absl::flat_hash_map<std::tuple<ShortList, uint32_t, uint8_t>, uint32_t>
      index_of_;
};

}  // namespace pagesim

#endif  // PAGESIM_THEORY_WORST_CASE_POLICY_GRAPH_H_
