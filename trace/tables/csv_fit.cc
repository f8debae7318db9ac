#include "trace/tables/csv_fit.h"

#include <algorithm>

#include "trace/detection/list_or_table.h"
#include "trace/tables/json_row.h"
#include "trace/text/tokens.h"

namespace pagesim {
namespace {

bool IsOneWord(absl::string_view cell) {
  return FirstTokens<2>(cell)[1].empty();
}

// Words with blanks between them may as well be the title of a list.
bool HasTrueHeader(const Table& table) {
  const auto known = std::ranges::count_if(
      table.header(),
      [](const std::string& name) { return HintOfName(name).is_known; });
  return !table.header().empty() && (table.delimiter() != ' ' || known >= 2 ||
                                     ColumnsDiffer(table.data()));
}

bool NamesItsPages(const Table& table) {
  for (size_t column = 0; column < table.header().size(); ++column) {
    const NameHint hint = table.HintOf(column);
    if (!hint.is_binding || !hint.names_pages()) continue;
    return table.width() > 1 ? HasTrueHeader(table)
                             : table.Share(column, IsOneWord) == 1;
  }
  return false;
}

bool HasNumbersAndWords(const Table& table) {
  bool has_numbers = false;
  bool has_words = false;
  for (size_t column = 0; column < table.width(); ++column) {
    const double share = table.Share(column, StartsLikeNumber);
    has_numbers |= share > 0.5;
    has_words |= share == 0;
  }
  return table.data().size() > 1 && has_numbers && has_words;
}

}  // namespace

Table TableOfCsv(const Sample& sample, const ReadOptions& options) {
  Table table(sample, options.columns, Table::kAnyDelimiter);
  if (table.delimiter() != ' ' || options.columns.AnyButProcess() ||
      NamesItsPages(table))
    return table;
  return {sample, options.columns, Table::kAnyButBlanks};
}

Fit CsvFit(const Sample& sample, const ReadOptions& options) {
  if (StartsAsJson(sample)) return Fit::kNone;
  if (options.NeedsTable() || options.text_keys) return Fit::kCertain;
  const Table table(sample, options.columns, Table::kAnyDelimiter);
  // A header with no rows must not pass for a list of named pages.
  if (table.data().empty())
    return !options.typed && table.width() > 1 && HasTrueHeader(table)
               ? Fit::kCertain
               : Fit::kNone;
  const double share = table.ShareOfFullRows();
  if (NamesItsPages(table) && share > 0.5) return Fit::kCertain;
  if (table.width() == 1 || share < 0.9) return Fit::kNone;
  // Nobody wraps a long list after every second comma.
  constexpr size_t kManyRows = 8;
  const bool are_pairs = table.width() == 2 && table.delimiter() != ' ' &&
                         table.data().size() >= kManyRows &&
                         table.Share(0, IsNumeric) == 1;
  return HasTrueHeader(table) || !options.columns.process.empty() ||
                 HasNumbersAndWords(table) || are_pairs ||
                 ColumnsDiffer(table.data())
             ? Fit::kPossible
             : Fit::kNone;
}

}  // namespace pagesim
