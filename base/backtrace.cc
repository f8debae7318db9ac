#include "base/backtrace.h"

#define UNW_LOCAL_ONLY
#include <cxxabi.h>
#include <libunwind.h>

#include <array>
#include <cstdio>
#include <cstdlib>

namespace pagesim {

CallStack CallStack::Capture(void* signal_context) {
  CallStack stack;
  unw_context_t own;
  unw_cursor_t cursor;
  const bool is_ready =
      signal_context != nullptr
          ? unw_init_local2(&cursor,
                            static_cast<unw_context_t*>(signal_context),
                            UNW_INIT_SIGNAL_FRAME) == 0
          : unw_getcontext(&own) == 0 && unw_init_local(&cursor, &own) == 0;
  if (!is_ready) return stack;
  do {
    unw_word_t address = 0;
    unw_get_reg(&cursor, UNW_REG_IP, &address);
    // A return address lies just past its call.
    stack.addresses[stack.depth] = address - (stack.depth > 0 ? 1 : 0);
  } while (++stack.depth < stack.addresses.size() && unw_step(&cursor) > 0);
  return stack;
}

void PrintBacktrace() {
  constexpr int kDeepest = 64;
  unw_context_t context;
  unw_cursor_t cursor;
  if (unw_getcontext(&context) != 0 || unw_init_local(&cursor, &context) != 0) {
    return;
  }
  for (int depth = 0; depth < kDeepest && unw_step(&cursor) > 0; ++depth) {
    std::array<char, 1024> symbol{"?"};
    unw_word_t offset = 0;
    unw_get_proc_name(&cursor, symbol.data(), symbol.size(), &offset);
    char* demangled =
        abi::__cxa_demangle(symbol.data(), nullptr, nullptr, nullptr);
    std::fprintf(stderr, "  #%d %s+0x%zx\n", depth,
                 demangled != nullptr ? demangled : symbol.data(),
                 static_cast<size_t>(offset));
    std::free(demangled);
  }
}

}  // namespace pagesim
