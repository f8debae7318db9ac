#ifndef PAGESIM_BASE_CONTAINERS_MIN_TREE_H_
#define PAGESIM_BASE_CONTAINERS_MIN_TREE_H_

#include <algorithm>
#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <utility>

#include "base/containers/large_vector.h"

namespace pagesim {

// A row of numbers, able to find the next one that is below a bound.
//
// Above the row stands one with a floor for each group of 16, and so on up. A
// floor is at most the least number under it. Raising a number is one store,
// because floors are raised only when a search has found them too low.
class MinTree {
 public:
  static constexpr uint64_t kLargest = UINT64_MAX;

  // Every number starts as kLargest.
  explicit MinTree(size_t size) : size_(size) {
    size_t total = 0;
    do {
      level_start_[levels_++] = total;
      size = size / kGroup + 1;
      total += size * kGroup;
    } while (size > 1);
    nodes_.resize(total, kLargest);
  }

  uint64_t operator[](size_t place) const { return nodes_[place]; }

  [[gnu::always_inline]] void CacheAhead(size_t place) const {
    __builtin_prefetch(&nodes_[place]);
  }

  void Set(size_t place, uint64_t value) {
    if (value >= std::exchange(nodes_[place], value)) return;
    floor_ = std::min(floor_, value);
    for (size_t level = 1; level < levels_; ++level) {
      uint64_t& floor = Node(level, place /= kGroup);
      if (floor <= value) return;
      floor = value;
    }
  }

  // The first place in [from, to) whose number is below `bound`, or else `to`.
  size_t FirstBelow(uint64_t bound, size_t from, size_t to) {
    if (bound <= floor_) return to;
    size_t level = 0;
    for (size_t at = from; at << kGroupBits * level < to;) {
      if (Node(level, at) < bound) {
        if (level == 0) return at;
        --level;
        at *= kGroup;
        continue;
      }
      for (++at; at % kGroup == 0 && level + 1 < levels_; ++level) {
        at /= kGroup;
        Node(level + 1, at - 1) = Node(level, LeastIn(level, at - 1));
      }
    }
    return to;
  }

  // The place of the least number: the first from `from` on, going round. Some
  // number must be below kLargest.
  size_t LeastFrom(size_t from) {
    if (nodes_[from] <= floor_) return from;
    const size_t first = TrueLeastIn(levels_ - 1, 0);
    floor_ = nodes_[first];
    if (first >= from) return first;
    const size_t later = FirstBelow(floor_ + 1, from, size_);
    return later < size_ ? later : first;
  }

 private:
  static constexpr size_t kGroupBits = 4;
  static constexpr size_t kGroup = 1 << kGroupBits;

  uint64_t& Node(size_t level, size_t at) {
    return nodes_[level_start_[level] + at];
  }

  // The first node of a group that has its least value. It has no branch.
  size_t LeastIn(size_t level, size_t group) {
    const uint64_t* const nodes = &Node(level, group * kGroup);
    uint64_t least = kLargest;
    for (size_t i = 0; i < kGroup; ++i) least = std::min(least, nodes[i]);
    unsigned equal = 0;
    for (size_t i = 0; i < kGroup; ++i)
      equal |= unsigned{nodes[i] == least} << i;
    return group * kGroup + static_cast<size_t>(std::countr_zero(equal));
  }

  // The first place under a group that has the least number there.
  size_t TrueLeastIn(size_t level, size_t group) {
    while (true) {
      const size_t node = LeastIn(level, group);
      if (level == 0) return node;
      const size_t place = TrueLeastIn(level - 1, node);
      if (std::exchange(Node(level, node), nodes_[place]) == nodes_[place])
        return place;
    }
  }

  size_t size_;
  size_t levels_ = 0;
  std::array<size_t, 16> level_start_{};
  LargeVector<uint64_t> nodes_;
  uint64_t floor_ = kLargest;  // Of the whole row.
};

}  // namespace pagesim

#endif  // PAGESIM_BASE_CONTAINERS_MIN_TREE_H_
