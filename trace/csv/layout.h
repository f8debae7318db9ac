#ifndef PAGESIM_TRACE_CSV_LAYOUT_H_
#define PAGESIM_TRACE_CSV_LAYOUT_H_

#include <array>
#include <optional>

#include "absl/status/statusor.h"
#include "trace/csv/table.h"
#include "trace/read_options.h"

namespace pagesim {

// Which column of a table holds what.
struct Layout {
  // From the flags. With none of them, from the names in the header.
  static absl::StatusOr<Layout> Of(const Table& table,
                                   const ReadOptions& options);

  std::optional<size_t> column(Role role) const { return columns[Index(role)]; }

  std::array<std::optional<size_t>, kRoles> columns;  // By Role, from 0.
  bool keys_are_text = false;
  bool addresses_are_bare_hex = false;
};

}  // namespace pagesim

#endif  // PAGESIM_TRACE_CSV_LAYOUT_H_
