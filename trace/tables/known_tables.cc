#include "trace/tables/known_tables.h"

#include <algorithm>

#include "absl/container/flat_hash_set.h"
#include "absl/strings/ascii.h"
#include "absl/strings/numbers.h"
#include "base/status.h"
#include "trace/detection/list_or_table.h"
#include "trace/tables/row_reader.h"
#include "trace/tables/row_splitter.h"
#include "trace/text/tokens.h"

namespace pagesim {
namespace {

using ColumnHolds = KnownColumn::Holds;

size_t WidthOf(const KnownTable& known) {
  return static_cast<size_t>(std::ranges::find(known.columns,
                                               ColumnHolds::kNothing,
                                               &KnownColumn::holds) -
                             known.columns.begin());
}

// Null if the file starts with the first line of no version.
const KnownTable* VersionIn(const Sample& sample, const KnownTable& known) {
  for (const KnownTable* version = &known; version != nullptr;
       version = version->next_version) {
    if (version->first_line == nullptr ||
        (!sample.statements.empty() &&
         FirstTokens<5>(absl::AsciiStrToLower(sample.statements[0])) ==
             FirstTokens<5>(version->first_line)))
      return version;
  }
  return nullptr;
}

Table TableAs(const KnownTable& known, const Sample& sample) {
  Table table(sample, {}, known.delimiter, known.quoting);
  if (table.width() >= WidthOf(known) - known.optional_columns) return table;
  return {sample, {}, Table::kAnyDelimiter, known.quoting};
}

Layout LayoutOf(const KnownTable& known, const Table& table) {
  Layout layout(table);
  const size_t width = WidthOf(known);
  layout.fewest_cells = width - known.optional_columns;
  layout.most_cells = known.allows_more_columns ? SIZE_MAX : width;
  for (size_t column = 0; column < width; ++column) {
    const KnownColumn& expected = known.columns[column];
    if (expected.role) layout.columns[Index(*expected.role)] = column;
    if (expected.role == Role::kPage && expected.holds == ColumnHolds::kText)
      layout.keys_are_text = layout.keys_hold_delimiters = true;
  }
  layout.address_unit = known.address_unit;
  layout.size_unit = known.size_unit;
  layout.size_counts_pages = known.size_counts_pages;
  layout.is_published = true;
  layout.quoting = known.quoting;
  layout.first_line = known.first_line;
  layout.operations =
      known.has_flag_bits
          ? OperationWords::OfFlagBits()
          : OperationWords(WordsOf(known.reads), WordsOf(known.writes),
                           WordsOf(known.neither));
  return layout;
}

bool CellFits(const KnownColumn& column, const OperationWords& operations,
              const std::string& cell) {
  if (column.holds == ColumnHolds::kText) return !cell.empty();
  if (column.holds == ColumnHolds::kOperation)
    return operations.Of(cell) != Operation::kUnknown &&
           cell.size() <= column.most;
  const absl::string_view whole = absl::string_view(cell).substr(
      0, column.holds == ColumnHolds::kTime ? cell.find_first_of(".,")
                                            : cell.size());
  if (!IsDecimal(whole) || IsZeroPadded(whole)) return false;
  const uint64_t number = ParseNumber(whole).value_or(UINT64_MAX);
  return number >= column.least && number <= column.most &&
         number % column.multiple_of == 0;
}

bool SeldomFalls(const Table& table, size_t column) {
  size_t falls = 0;
  double last = 0;
  for (const Table::Row& row : table.data()) {
    double time = 0;
    if (column >= row.size() || !absl::SimpleAtod(row[column], &time)) continue;
    falls += time < std::exchange(last, time) ? 1U : 0U;
  }
  return falls * 5 < table.data().size();
}

bool TimesSeldomFall(const KnownTable& known, const Table& table) {
  for (size_t column = 0; column < WidthOf(known); ++column) {
    if (known.columns[column].holds == ColumnHolds::kTime &&
        !SeldomFalls(table, column))
      return false;
  }
  return true;
}

absl::Status CheckHeader(const KnownTable& known, const Table& table) {
  for (size_t column = 0; column < WidthOf(known); ++column) {
    const std::optional<Role> role = known.columns[column].role;
    const NameHint hint = table.HintOf(column);
    // "block" may head addresses, and "count" a size.
    const bool is_near = (hint.names_pages() &&
                          (role == Role::kPage || role == Role::kAddress)) ||
                         (hint.role == Role::kRepeats && role == Role::kSize) ||
                         (hint.role == Role::kPage && !hint.is_binding &&
                          role == Role::kProcess);
    const bool is_another = role && role != Role::kKeySize
                                ? hint.is_known && hint.role != role && !is_near
                                : hint.names_pages();
    if (is_another || (hint.counts_sectors && known.address_unit == 1))
      return Error("column ", column + 1, " is named ", table.NameOf(column),
                   ", which is not what ", known.name, " has there");
  }
  return absl::OkStatus();
}

}  // namespace

Fit KnownTableFit(const KnownTable& known, const Sample& sample) {
  if (known.first_line != nullptr)
    return VersionIn(sample, known) != nullptr ? Fit::kCertain : Fit::kNone;
  const size_t width = WidthOf(known);
  const size_t fewest = width - known.optional_columns;
  // This spares most files the work of being split.
  if (sample.statements.empty() ||
      FirstTokens<7>(
          sample.statements[sample.statements.size() / 2])[fewest - 1]
          .empty())
    return Fit::kNone;
  const Table table = TableAs(known, sample);
  const Layout layout = LayoutOf(known, table);
  const auto row_fits = [&](const Table::Row& row) {
    const size_t cells = FilledWidth(row);
    if (cells < fewest || cells > width) return false;
    for (size_t column = 0; column < cells; ++column) {
      if (!CellFits(known.columns[column], layout.operations, row[column]))
        return false;
    }
    return true;
  };
  const auto fitting =
      static_cast<size_t>(std::ranges::count_if(table.data(), row_fits));
  if (fitting == 0 || fitting * 5 < table.data().size() * 4 ||
      !TimesSeldomFall(known, table) || !CheckHeader(known, table).ok())
    return Fit::kNone;
  // Without its last column, Ramulator's is the shape of a process and an
  // address.
  constexpr size_t kFewProcesses = 8;
  absl::flat_hash_set<std::string> first_cells;
  for (const Table::Row& row : table.data()) first_cells.insert(row[0]);
  if (std::ranges::all_of(
          table.data(),
          [&](const Table::Row& row) { return FilledWidth(row) < width; }) &&
      first_cells.size() <= kFewProcesses)
    return Fit::kNone;
  if (known.is_distinctive)
    return fitting == table.data().size() ? Fit::kEveryRecord
                                          : Fit::kMostRecords;
  const bool could_be_list =
      table.header().empty() && std::ranges::all_of(table.data()[0], IsDecimal);
  return !could_be_list || ColumnsDiffer(table.data()) ? Fit::kPossible
                                                       : Fit::kNone;
}

absl::Status ReadKnownTable(const KnownTable& known, Input& input,
                            Emitter& out) {
  PAGESIM_ASSIGN_OR_RETURN(const Sample sample, Sample::Of(input));
  const KnownTable* const version = VersionIn(sample, known);
  if (version == nullptr)
    return Error(out.options().FirstLine(), ": expected the line '",
                 known.first_line, "', or that of a later version");
  const Table table = TableAs(*version, sample);
  PAGESIM_RETURN_IF_ERROR(
      At(out.options().FirstLine(), CheckHeader(*version, table)));
  Layout layout = LayoutOf(*version, table);
  if (version->first_line != nullptr) {
    layout.has_header = true;
    layout.rows_above_data =
        1 + static_cast<size_t>(
                std::ranges::find_if(
                    sample.lines,
                    [](const std::string& line) {
                      return !FirstTokens<1>(WithoutComment(line))[0].empty();
                    }) -
                sample.lines.begin());
  }
  return ReadRows(input, layout, out);
}

}  // namespace pagesim
