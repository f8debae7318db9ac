#ifndef PAGESIM_TRACE_TABLES_UNUSED_COLUMNS_H_
#define PAGESIM_TRACE_TABLES_UNUSED_COLUMNS_H_

#include <algorithm>
#include <span>
#include <string>
#include <vector>

#include "trace/read_options.h"
#include "trace/tables/layout.h"
#include "trace/tables/table.h"

namespace pagesim {

// Watches the columns that a layout leaves out, through the whole file, for any
// that looks as if it mattered.
class UnusedColumns {
 public:
  UnusedColumns(const Table& table, const Layout& layout);

  void Add(std::span<const absl::string_view> cells) {
    ++rows_;
    for (Column& column : columns_) {
      if (!column.is_settled && column.place < cells.size() &&
          std::ranges::find(column.values, cells[column.place]) ==
              column.values.end()) {
        column.values.emplace_back(cells[column.place]);
        column.is_settled = column.values.size() > kManyProcesses;
      }
    }
  }
  void Note(const ReadOptions& options) const;

 private:
  static constexpr size_t kManyProcesses = 32;

  struct Column {
    size_t place;
    bool
        is_settled;  // Its name, or its many values, tell all that we can know.
    std::vector<std::string> values = {};
  };

  std::optional<Role> ApparentRole(const Column& column) const;

  const Table& table_;
  const Layout& layout_;
  std::vector<Column> columns_;
  uint64_t rows_ = 0;
};

}  // namespace pagesim

#endif  // PAGESIM_TRACE_TABLES_UNUSED_COLUMNS_H_
