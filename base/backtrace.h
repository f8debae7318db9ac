#ifndef PAGESIM_BASE_BACKTRACE_H_
#define PAGESIM_BASE_BACKTRACE_H_

#include <array>
#include <cstddef>
#include <cstdint>

namespace pagesim {

// Prints the calling thread's stack to standard error, with function names.
// It allocates.
void PrintBacktrace();

// An address within the current instruction of each active function, the
// innermost first.
struct CallStack {
  // That of the caller; or, given a signal handler's third argument, that of
  // the code it interrupted. It does not allocate.
  static CallStack Capture(void* signal_context = nullptr);

  std::array<uintptr_t, 32> addresses{};
  size_t depth = 0;
};

}  // namespace pagesim

#endif  // PAGESIM_BASE_BACKTRACE_H_
