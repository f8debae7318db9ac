#ifndef PAGESIM_TRACE_TABLES_TABLE_H_
#define PAGESIM_TRACE_TABLES_TABLE_H_

#include <span>
#include <string>
#include <utility>
#include <vector>

#include "absl/strings/string_view.h"
#include "trace/detection/sample.h"
#include "trace/read_options.h"
#include "trace/tables/column_names.h"
#include "trace/tables/row_splitter.h"

namespace pagesim {

// The first rows of a delimited file, and the shape that they show.
class Table {
 public:
  using Row = std::vector<std::string>;

  // In place of a delimiter. With the second, blanks separate cells if nothing
  // else does.
  static constexpr char kAnyButBlanks = '\0';
  static constexpr char kAnyDelimiter = '\1';

  // A column that `columns` names tells which row is the header.
  Table(const Sample& sample, const Columns& columns, char delimiter,
        Quoting quoting = Quoting::kAnyCell);
  // For cells that no delimiter separates. A row may lack any of them.
  Table(Row header, std::vector<Row> rows)
      : rows_(std::move(rows)),
        width_(header.size()),
        widest_(width_),
        narrowest_(width_),
        header_(std::move(header)),
        is_sparse_(true) {}

  char delimiter() const { return delimiter_; }
  // Cells in a row, with and without empty ones at the end.
  size_t widest() const { return widest_; }
  size_t width() const { return width_; }
  // Less than the width if blanks separate cells and many rows lack the last.
  size_t narrowest() const { return narrowest_; }

  // Rows above the data: titles and comments, then the header if there is one.
  std::span<const Row> preamble() const {
    return std::span(rows_).first(data_begin_);
  }
  // Empty if there is none.
  const Row& header() const { return header_; }
  std::span<const Row> data() const {
    return std::span(rows_).subspan(data_begin_);
  }

  // The share of the data rows that are as wide as the table.
  double ShareOfFullRows() const;

  // What messages call a column, and how a flag names it.
  std::string NameOf(size_t column) const;
  std::string AsFlagValue(size_t column) const;
  NameHint HintOf(size_t column) const {
    return column < header_.size() ? HintOfName(header_[column]) : NameHint();
  }

  // The share of the data rows whose cell in `column` passes `test`.
  double Share(size_t column, bool (*test)(absl::string_view)) const;

 private:
  void FindHeader(const Columns& columns);
  bool IsHeader(const Row& row, const Columns& columns) const;

  char delimiter_ = ',';
  std::vector<Row> rows_;
  size_t width_ = 1;
  size_t widest_ = 1;
  size_t narrowest_ = 1;
  size_t data_begin_ = 0;
  Row header_;
  bool is_sparse_ = false;  // Share then leaves out the empty cells.
};

}  // namespace pagesim

#endif  // PAGESIM_TRACE_TABLES_TABLE_H_
