#ifndef PAGESIM_TRACE_TABLES_LAYOUT_H_
#define PAGESIM_TRACE_TABLES_LAYOUT_H_

#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "base/ids.h"
#include "trace/read_options.h"
#include "trace/tables/operation_words.h"
#include "trace/tables/table.h"

namespace pagesim {

// All that the reader of rows needs to know about a table. It comes from the
// flags and the header, or from a KnownTable.
struct Layout {
  // The table's shape, with no column chosen.
  explicit Layout(const Table& table)
      : delimiter(table.delimiter()),
        rows_above_data(table.preamble().size()),
        has_header(!table.header().empty()),
        fewest_cells(table.narrowest()),
        most_cells(table.widest()) {}

  // From the flags. If they name no page or address, from the header too.
  static absl::StatusOr<Layout> Of(const Table& table,
                                   const ReadOptions& options);

  std::optional<size_t> column(Role role) const { return columns[Index(role)]; }

  char delimiter;
  size_t rows_above_data;
  bool has_header;  // It is the last of those rows.
  size_t fewest_cells;
  size_t most_cells;

  std::array<std::optional<size_t>, kRoles> columns = {};  // By Role, from 0.
  int radix = 10;  // Of pages and addresses.
  uint64_t address_unit = 1;
  uint64_t size_unit = 1;
  // A row stands for that many pages, from its own page on.
  bool size_counts_pages = false;
  bool keys_are_text = false;
  // Keys may hold the delimiter unquoted, so surplus cells belong to the key.
  bool keys_hold_delimiters = false;
  OperationWords operations;

  bool is_published = false;  // No flag can change it.
  Quoting quoting = Quoting::kAnyCell;
  const char* first_line =
      nullptr;  // It may come again, where logs were joined.
  // What messages call the columns, if not by their numbers.
  std::vector<std::string> names;
  // An empty operation is a read, and an empty size is 1.
  bool has_optional_cells = false;
};

}  // namespace pagesim

#endif  // PAGESIM_TRACE_TABLES_LAYOUT_H_
