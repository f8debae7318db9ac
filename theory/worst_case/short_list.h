#ifndef PAGESIM_THEORY_WORST_CASE_SHORT_LIST_H_
#define PAGESIM_THEORY_WORST_CASE_SHORT_LIST_H_

#include <cstddef>
#include <cstdint>
#include <utility>

namespace pagesim {

// Up to 15 numbers below 16, in one word. The search holds millions.
class ShortList {
 public:
  static constexpr size_t kMost = 15;

  size_t size() const { return bits_ >> 60; }
  uint32_t operator[](size_t place) const { return bits_ >> 4 * place & 15; }

  // size() if it is absent.
  size_t PlaceOf(size_t item) const {
    size_t place = 0;
    while (place < size() && (*this)[place] != item) ++place;
    return place;
  }

  bool Contains(size_t item) const { return PlaceOf(item) < size(); }

  void Insert(size_t place, uint64_t item) {
    const uint64_t before = items() & ((uint64_t{1} << 4 * place) - 1);
    bits_ = (size() + 1) << 60 | (items() - before) << 4 | item << 4 * place |
            before;
  }

  void Append(uint64_t item) { Insert(size(), item); }
  void DropFirst() { bits_ = (size() - 1) << 60 | items() >> 4; }

  friend bool operator==(ShortList, ShortList) = default;

  template <typename Hash>
  friend Hash AbslHashValue(Hash hash, ShortList list) {
    return Hash::combine(std::move(hash), list.bits_);
  }

 private:
  uint64_t items() const { return bits_ << 4 >> 4; }

  uint64_t bits_ = 0;
};

}  // namespace pagesim

#endif  // PAGESIM_THEORY_WORST_CASE_SHORT_LIST_H_
