#ifndef PAGESIM_BASE_CONTAINERS_ID_ARRAY_H_
#define PAGESIM_BASE_CONTAINERS_ID_ARRAY_H_

#include <algorithm>
#include <cstddef>
#include <span>

#include "base/containers/large_vector.h"
#include "base/ids.h"

namespace pagesim {

// An array whose size is fixed at construction, indexed by one kind of id.
template <typename Id, typename T>
class IdArray {
 public:
  explicit IdArray(size_t size, const T& initial = T())
      : items_(size, initial) {}

  size_t size() const { return items_.size(); }
  T& operator[](Id id) { return items_[Index(id)]; }
  const T& operator[](Id id) const { return items_[Index(id)]; }

  std::span<const T> items() const { return items_; }
  void Fill(const T& value) { std::ranges::fill(items_, value); }

  // Starts bringing an item into the host's cache. Forced inline, because GCC
  // deletes a call that only prefetches.
  [[gnu::always_inline]] void CacheAhead(Id id) const {
    __builtin_prefetch(items_.data() + Index(id));
  }

 private:
  LargeVector<T> items_;
};

}  // namespace pagesim

#endif  // PAGESIM_BASE_CONTAINERS_ID_ARRAY_H_
