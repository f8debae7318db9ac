#ifndef PAGESIM_BASE_CONTAINERS_FIXED_MAP_H_
#define PAGESIM_BASE_CONTAINERS_FIXED_MAP_H_

#include <cstddef>

namespace pagesim {

// Sets an Abseil hash table up so that it never allocates while it has at most
// `most` entries, however many come and go. A table that is at most three
// quarters full clears the marks of erased entries in place.
template <typename Table>
void ReserveForEver(Table& table, size_t most) {
  table.reserve(most + most / 7 + 64);
}

}  // namespace pagesim

#endif  // PAGESIM_BASE_CONTAINERS_FIXED_MAP_H_
