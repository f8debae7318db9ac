// What the name in a table's header says of its column.

#ifndef PAGESIM_TRACE_TABLES_COLUMN_NAMES_H_
#define PAGESIM_TRACE_TABLES_COLUMN_NAMES_H_

#include <cstdint>
#include <optional>

#include "absl/strings/string_view.h"
#include "trace/reading.h"

namespace pagesim {

struct NameHint {
  std::optional<Role> role = {};
  // The name is so usual that its column is read without a flag.
  bool is_binding = false;
  bool counts_sectors = false;
  // It is a name that traces use, though perhaps for a column that we do not.
  bool is_known = false;

  bool names_pages() const {
    return role == Role::kPage || role == Role::kAddress;
  }
};

NameHint HintOfName(absl::string_view name);

}  // namespace pagesim

#endif  // PAGESIM_TRACE_TABLES_COLUMN_NAMES_H_
