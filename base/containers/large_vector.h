// A vector for tables that are indexed at random. Big ones sit on huge pages
// where the system has them, which spares the host's own TLB.

#ifndef PAGESIM_BASE_CONTAINERS_LARGE_VECTOR_H_
#define PAGESIM_BASE_CONTAINERS_LARGE_VECTOR_H_

#include <cstddef>
#include <vector>

namespace pagesim {

void* AllocateLarge(size_t bytes);
void FreeLarge(void* memory, size_t bytes);

template <typename T>
struct LargeAllocator {
  using value_type = T;

  LargeAllocator() = default;
  template <typename U>
  explicit LargeAllocator(const LargeAllocator<U>& /*other*/) {}

  T* allocate(size_t count) {
    return static_cast<T*>(AllocateLarge(count * sizeof(T)));
  }
  void deallocate(T* memory, size_t count) {
    FreeLarge(memory, count * sizeof(T));
  }
  friend bool operator==(LargeAllocator, LargeAllocator) = default;
};

template <typename T>
using LargeVector = std::vector<T, LargeAllocator<T>>;

}  // namespace pagesim

#endif  // PAGESIM_BASE_CONTAINERS_LARGE_VECTOR_H_
