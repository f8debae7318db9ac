#ifndef PAGESIM_BASE_UNICODE_H_
#define PAGESIM_BASE_UNICODE_H_

#include <cstddef>

#include "absl/strings/string_view.h"

namespace pagesim {

// The first character of some text in UTF-8.
struct Character {
  // `text` must not be empty. A byte that is not UTF-8 is a character of its
  // own, which is not printable.
  static Character AtStartOf(absl::string_view text);

  size_t bytes;
  size_t columns;  // On a terminal: 0 for an accent, and 2 for most of Chinese.
  bool is_printable;
};

// The columns that `text` takes on a terminal.
size_t WidthOf(absl::string_view text);

}  // namespace pagesim

#endif  // PAGESIM_BASE_UNICODE_H_
