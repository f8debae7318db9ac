#include "base/containers/large_vector.h"

#include <sys/mman.h>

#include <new>

namespace pagesim {
namespace {

constexpr size_t kHugePage = size_t{2} << 20;
constexpr size_t kCacheLine = 64;

bool DeservesHugePages(size_t bytes) { return bytes >= kHugePage / 8; }

}  // namespace

void* AllocateLarge(size_t bytes) {
  if (!DeservesHugePages(bytes)) {
    return ::operator new(bytes, std::align_val_t{kCacheLine});
  }
  const size_t rounded = (bytes + kHugePage - 1) / kHugePage * kHugePage;
  void* memory = ::operator new(rounded, std::align_val_t{kHugePage});
  // Only a hint: a system without huge pages refuses it, and nothing changes.
  madvise(memory, rounded, MADV_HUGEPAGE);
  return memory;
}

void FreeLarge(void* memory, size_t bytes) {
  ::operator delete(
      memory,
      std::align_val_t{DeservesHugePages(bytes) ? kHugePage : kCacheLine});
}

}  // namespace pagesim
