// Puts a file into the binary. PAGESIM_EMBED(Name, "path") defines a function
// `absl::string_view Name()`. A path within the project must also be in the
// `embedded` of its joined_library.

#ifndef PAGESIM_BASE_EMBED_H_
#define PAGESIM_BASE_EMBED_H_

#include <cstddef>

#include "absl/strings/string_view.h"

#define PAGESIM_EMBED(name, path)                                             \
  asm(".pushsection .rodata\npagesim_begin_" #name ":\n.incbin \"" path       \
      "\"\npagesim_end_" #name ":\n.popsection");                             \
  extern "C" [[gnu::visibility("hidden")]] const char pagesim_begin_##name[], \
      pagesim_end_##name[];                                                   \
  absl::string_view name() {                                                  \
    return {pagesim_begin_##name,                                             \
            static_cast<size_t>(&pagesim_end_##name[0] -                      \
                                &pagesim_begin_##name[0])};                   \
  }

#endif  // PAGESIM_BASE_EMBED_H_
