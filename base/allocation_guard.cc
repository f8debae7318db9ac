#include "base/allocation_guard.h"

#include <cstdio>
#include <cstdlib>

#include "base/backtrace.h"

namespace pagesim {

void AllocationGuard::Fail(size_t bytes) {
  Disarm();
  if (excuse_ != nullptr && excuse_(bytes)) return;
  std::fprintf(stderr, "pagesim: heap allocation of %zu bytes during replay\n",
               bytes);
  PrintBacktrace();
  std::abort();
}

}  // namespace pagesim
