#include "base/unicode.h"

#include <utf8proc.h>

namespace pagesim {

Character Character::AtStartOf(absl::string_view text) {
  utf8proc_int32_t code = 0;
  const utf8proc_ssize_t bytes =
      utf8proc_iterate(reinterpret_cast<const utf8proc_uint8_t*>(text.data()),
                       static_cast<utf8proc_ssize_t>(text.size()), &code);
  if (bytes <= 0 || utf8proc_category(code) == UTF8PROC_CATEGORY_CC)
    return {.bytes = 1, .columns = 1, .is_printable = false};
  return {.bytes = static_cast<size_t>(bytes),
          .columns = static_cast<size_t>(utf8proc_charwidth(code)),
          .is_printable = true};
}

size_t WidthOf(absl::string_view text) {
  size_t columns = 0;
  while (!text.empty()) {
    const Character character = Character::AtStartOf(text);
    columns += character.columns;
    text.remove_prefix(character.bytes);
  }
  return columns;
}

}  // namespace pagesim
