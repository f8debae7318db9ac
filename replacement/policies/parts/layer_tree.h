#ifndef PAGESIM_REPLACEMENT_POLICIES_PARTS_LAYER_TREE_H_
#define PAGESIM_REPLACEMENT_POLICIES_PARTS_LAYER_TREE_H_

#include <algorithm>
#include <bit>
#include <cstddef>
#include <cstdint>

#include "base/containers/large_vector.h"

namespace pagesim {

// The two searches of OnlineMin, over a row of slots, in logarithmic time. A
// slot counts +1 if a layer starts there, and -1 if its page is resident. The
// sum up to a slot is its *slack*, which is never negative.
class LayerTree {
 public:
  struct Leaf {
    bool starts_layer = false;
    bool is_resident = false;
    uint32_t priority = 0;
  };

  explicit LayerTree(size_t slots)
      : leaves_(std::bit_ceil(slots)), nodes_(2 * leaves_) {}

  void Set(size_t slot, Leaf leaf) {
    nodes_[leaves_ + slot] = NodeOf(slot, leaf);
    for (size_t node = (leaves_ + slot) / 2; node > 0; node /= 2) Join(node);
  }

  // Sets every slot to `leaf_at(slot)`, in linear time.
  void SetAll(auto leaf_at) {
    for (size_t slot = 0; slot < leaves_; ++slot)
      nodes_[leaves_ + slot] = NodeOf(slot, leaf_at(slot));
    for (size_t node = leaves_ - 1; node > 0; --node) Join(node);
  }

  size_t slots() const { return leaves_; }

  // The first slot from `from` on that has no slack. There must be one.
  size_t FirstTight(size_t from) const {
    size_t node = leaves_ + from;
    int32_t slack = 0;  // Before the node.
    for (size_t above = node; above > 1; above /= 2)
      slack += above % 2 == 1 ? nodes_[above - 1].sum : 0;
    while (slack + nodes_[node].least_sum > 0) {
      slack += nodes_[node].sum;
      ++node;
      node >>= std::countr_zero(node);
    }
    while (node < leaves_) {
      node *= 2;
      if (slack + nodes_[node].least_sum > 0) slack += nodes_[node++].sum;
    }
    return node - leaves_;
  }

  // Of the resident pages up to and including `last`, the slot of the one with
  // the lowest priority. There must be one.
  size_t LowestUpTo(size_t last) const {
    uint64_t lowest = nodes_[leaves_ + last].lowest;
    for (size_t node = leaves_ + last; node > 1; node /= 2) {
      if (node % 2 == 1) lowest = std::min(lowest, nodes_[node - 1].lowest);
    }
    return static_cast<uint32_t>(lowest);
  }

 private:
  struct Node {
    int32_t sum = 0;
    int32_t least_sum = 0;  // Up to any one of its slots.
    // A resident page's priority, and then its slot.
    uint64_t lowest = UINT64_MAX;
  };

  static Node NodeOf(size_t slot, Leaf leaf) {
    const int32_t sum =
        (leaf.starts_layer ? 1 : 0) - (leaf.is_resident ? 1 : 0);
    return {
        sum, sum,
        leaf.is_resident ? uint64_t{leaf.priority} << 32 | slot : UINT64_MAX};
  }

  void Join(size_t node) {
    const Node& left = nodes_[2 * node];
    const Node& right = nodes_[2 * node + 1];
    nodes_[node] = {left.sum + right.sum,
                    std::min(left.least_sum, left.sum + right.least_sum),
                    std::min(left.lowest, right.lowest)};
  }

  size_t leaves_;
  LargeVector<Node> nodes_;  // The root is node 1.
};

}  // namespace pagesim

#endif  // PAGESIM_REPLACEMENT_POLICIES_PARTS_LAYER_TREE_H_
