#ifndef PAGESIM_BASE_CONTAINERS_BIT_TREE_H_
#define PAGESIM_BASE_CONTAINERS_BIT_TREE_H_

#include <algorithm>
#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>

#include "base/containers/large_vector.h"

namespace pagesim {

// A set of the integers below `capacity`. Above the plain bitmap stands one
// with a bit for each word that is not zero, and so on up to a single word.
// Every operation touches one word a level: six for 2^32 integers.
class BitTree {
 public:
  static constexpr size_t kNone = SIZE_MAX;

  explicit BitTree(size_t capacity) {
    size_t total = 0;
    size_t words = capacity;
    do {
      words = words / 64 + 1;
      level_start_[levels_++] = total;
      total += words;
    } while (words > 1);
    words_.resize(total);
  }

  bool Empty() const { return words_.back() == 0; }

  void Clear() { std::ranges::fill(words_, 0); }

  void Insert(size_t value) {
    for (size_t level = 0; level < levels_; ++level, value /= 64) {
      uint64_t& word = words_[level_start_[level] + value / 64];
      const bool known_above = word != 0;
      word |= uint64_t{1} << value % 64;
      if (known_above) return;
    }
  }

  void Erase(size_t value) {
    for (size_t level = 0; level < levels_; ++level, value /= 64) {
      uint64_t& word = words_[level_start_[level] + value / 64];
      word &= ~(uint64_t{1} << value % 64);
      if (word != 0) return;
    }
  }

  // The set must not be empty.
  size_t Largest() const {
    size_t value = 0;
    for (size_t level = levels_; level-- > 0;) {
      const uint64_t word = words_[level_start_[level] + value];
      value = value * 64 + static_cast<size_t>(63 - std::countl_zero(word));
    }
    return value;
  }

  // The least member that is at least `value`, which is at most the capacity.
  size_t FirstFrom(size_t value) const {
    size_t level = 0;
    uint64_t rest = words_[value / 64] >> value % 64;
    while (rest == 0) {
      if (++level == levels_) return kNone;
      value = value / 64 + 1;
      rest = words_[level_start_[level] + value / 64] >> value % 64;
    }
    value += static_cast<size_t>(std::countr_zero(rest));
    while (level-- > 0) {
      value = value * 64 + static_cast<size_t>(std::countr_zero(
                               words_[level_start_[level] + value]));
    }
    return value;
  }

  // The members in [from, to). It reads each word there that is not empty.
  size_t CountBetween(size_t from, size_t to) const {
    size_t count = 0;
    for (size_t at = FirstFrom(from); at < to;) {
      const size_t stop = std::min(to, at / 64 * 64 + 64);
      count += static_cast<size_t>(
          std::popcount(words_[at / 64] >> at % 64 << (64 - (stop - at))));
      at = FirstFrom(stop);
    }
    return count;
  }

 private:
  size_t levels_ = 0;
  std::array<size_t, 11> level_start_{};  // 64^11 exceeds any size_t.
  LargeVector<uint64_t> words_;
};

}  // namespace pagesim

#endif  // PAGESIM_BASE_CONTAINERS_BIT_TREE_H_
