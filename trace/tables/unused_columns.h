#ifndef PAGESIM_TRACE_TABLES_UNUSED_COLUMNS_H_
#define PAGESIM_TRACE_TABLES_UNUSED_COLUMNS_H_

#include <span>
#include <string>
#include <vector>

#include "absl/container/flat_hash_set.h"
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
          cells[column.place] != column.last)
        column.Add(cells[column.place]);
    }
  }
  void Note(const ReadOptions& options) const;

 private:
  struct Column {
    void Add(absl::string_view cell);

    size_t place;
    bool
        is_settled;  // Its name, or its many values, tell all that we can know.
    absl::flat_hash_set<std::string> values = {};
    std::string last = {};
    bool recurs = false;  // It has come back to a value, which no clock does.
  };

  std::optional<Role> ApparentRole(const Column& column) const;

  const Table& table_;
  const Layout& layout_;
  std::vector<Column> columns_;
  uint64_t rows_ = 0;
};

}  // namespace pagesim

#endif  // PAGESIM_TRACE_TABLES_UNUSED_COLUMNS_H_
