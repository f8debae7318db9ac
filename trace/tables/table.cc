#include "trace/tables/table.h"

#include <algorithm>
#include <array>
#include <map>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/str_join.h"
#include "absl/strings/strip.h"
#include "base/text.h"
#include "trace/limits.h"
#include "trace/tables/row_splitter.h"
#include "trace/text/tokens.h"

namespace pagesim {
namespace {

using Row = Table::Row;

std::vector<Row> SplitRows(const Sample& sample, char delimiter,
                           Quoting quoting = Quoting::kAnyCell) {
  std::vector<Row> rows;
  RowSplitter splitter(delimiter, quoting);
  for (const std::string& line : sample.lines) {
    if (!splitter.is_in_quotes() && IsQuotedComment(line)) {
      rows.push_back({line});
    } else if (splitter.Take(line).value_or(false) &&
               FilledWidth(splitter.cells()) > 0) {
      Row& row = rows.emplace_back();
      for (const absl::string_view cell : splitter.cells())
        row.emplace_back(absl::StripAsciiWhitespace(cell));
    }
  }
  return rows;
}

// The commonest width, and how many rows have it. The wider wins a tie, as
// titles are narrow.
std::pair<size_t, size_t> UsualWidth(const std::vector<Row>& rows) {
  std::map<size_t, size_t> rows_of_width;
  for (const Row& row : rows)
    rows_of_width[FilledWidth(row)] += row[0].starts_with('#') ? 0U : 1U;
  std::pair<size_t, size_t> usual = {1, 0};
  for (const auto& [width, count] : rows_of_width) {
    if (count > 0 && count >= usual.second) usual = {width, count};
  }
  return usual;
}

// Commas come last among equals, since a file with semicolons has decimal ones.
char ChooseDelimiter(const Sample& sample, bool takes_blanks) {
  char best = '\0';
  size_t most_rows = 0;
  for (const char delimiter : {'\t', ';', '|', ','}) {
    if (std::ranges::none_of(sample.lines, [&](const std::string& line) {
          return absl::StrContains(line, delimiter);
        }))
      continue;
    const auto [width, rows] = UsualWidth(SplitRows(sample, delimiter));
    if (width > 1 && rows > most_rows) {
      best = delimiter;
      most_rows = rows;
    }
  }
  if (best != '\0') return best;
  if (takes_blanks && UsualWidth(SplitRows(sample, ' ')).first > 1) return ' ';
  const auto ends_in_semicolon = [](const std::string& line) {
    return line.ends_with(';');
  };
  return std::ranges::any_of(sample.lines, ends_in_semicolon) ? ';' : ',';
}

bool IsNumericOrHex(absl::string_view cell) {
  return IsNumeric(cell) || (ParseHex(cell).ok() && !LooksLikeTitle(cell));
}

absl::string_view AsColumnName(absl::string_view cell) {
  return absl::StripAsciiWhitespace(absl::StripPrefix(cell, "#"));
}

}  // namespace

Table::Table(const Sample& sample, const Columns& columns, char delimiter,
             Quoting quoting)
    : delimiter_(delimiter > kAnyDelimiter
                     ? delimiter
                     : ChooseDelimiter(sample, delimiter == kAnyDelimiter)),
      rows_(SplitRows(sample, delimiter_, quoting)),
      width_(UsualWidth(rows_).first) {
  FindHeader(columns);
  widest_ = std::max(width_, header_.size());
  if (header_.empty() && !data().empty())
    widest_ = std::max(widest_, data().front().size());
  narrowest_ = width_;
  if (delimiter_ != ' ' || !header_.empty()) return;
  for (const size_t width : {width_ - 1, width_ + 1}) {
    const auto rows = std::ranges::count(data(), width, &Row::size);
    if (rows < 2 || rows * 10 < std::ssize(data())) continue;
    narrowest_ = std::min(narrowest_, width);
    widest_ = std::max(widest_, width);
  }
}

double Table::ShareOfFullRows() const {
  const auto full = std::ranges::count_if(data(), [&](const Row& row) {
    return row.size() >= narrowest_ && FilledWidth(row) <= widest_;
  });
  return static_cast<double>(full) /
         static_cast<double>(std::max<size_t>(data().size(), 1));
}

std::string Table::NameOf(size_t column) const {
  return column < header_.size() ? Quoted(header_[column])
                                 : absl::StrCat(column + 1);
}

std::string Table::AsFlagValue(size_t column) const {
  const auto is_the_same = [&](const std::string& name) {
    return absl::EqualsIgnoreCase(name, header_[column]);
  };
  const bool has_plain_name =
      column < header_.size() &&
      ShellWord(header_[column]) == header_[column] &&
      absl::ascii_isalpha(static_cast<uint8_t>(header_[column][0])) &&
      std::ranges::count_if(header_, is_the_same) == 1;
  return has_plain_name ? header_[column] : absl::StrCat(column + 1);
}

double Table::Share(size_t column, bool (*test)(absl::string_view)) const {
  const auto passing = std::ranges::count_if(data(), [&](const Row& row) {
    return column < row.size() && test(row[column]);
  });
  const auto all = std::ranges::count_if(data(), [&](const Row& row) {
    return !is_sparse_ || (column < row.size() && !row[column].empty());
  });
  return all == 0 ? 0 : static_cast<double>(passing) / static_cast<double>(all);
}

// A row is taken for a header only on evidence, so that data is never lost: it
// holds a column's name, or it has words where the rows below have numbers.
bool Table::IsHeader(const Row& row, const Columns& columns) const {
  const auto is_asked_for = [&](const std::string& cell) {
    return std::ranges::any_of(columns.All(), [&](const std::string* name) {
      return !name->empty() && !StartsLikeNumber(*name) &&
             absl::EqualsIgnoreCase(AsColumnName(cell), *name);
    });
  };
  if (FilledWidth(row) >= width_ && std::ranges::any_of(row, is_asked_for))
    return true;
  if (FilledWidth(row) < width_ || std::ranges::any_of(row, StartsLikeNumber))
    return false;
  size_t known_names = 0;
  for (size_t column = 0; column < row.size(); ++column) {
    const NameHint hint = HintOfName(AsColumnName(row[column]));
    known_names += hint.is_known && hint.role != Role::kOperation ? 1U : 0U;
    if ((hint.is_binding && hint.names_pages()) || known_names == 2)
      return true;
    if (!row[column].empty() && LooksLikeTitle(row[column]) &&
        Share(column, IsNumericOrHex) > 0.5)
      return true;
  }
  return false;
}

void Table::FindHeader(const Columns& columns) {
  const std::span<const Row> candidates =
      std::span(rows_).first(std::min(rows_.size(), kMostTitleLines + 1));
  size_t above_data = 0;
  for (const Row& row : candidates) {
    ++data_begin_;
    const bool is_title =
        row[0].starts_with('#') ||
        (FilledWidth(row) < width_ && LooksLikeTitle(absl::StrJoin(row, " ")));
    const bool names_a_role = std::ranges::any_of(
        header_,
        [](const std::string& name) { return HintOfName(name).is_binding; });
    // Under a header, a second is believed only if the first may be a title.
    const bool may_follow =
        header_.empty() ||
        (!names_a_role && std::ranges::any_of(header_,
                                              [](const std::string& name) {
                                                return absl::StrContains(name,
                                                                         ' ');
                                              })) ||
        rows_[above_data - 1][0].starts_with('#');
    if (may_follow && IsHeader(row, columns)) {
      header_.clear();
      for (const std::string& cell : row)
        header_.emplace_back(AsColumnName(cell));
    } else if (!is_title || !header_.empty()) {
      break;
    }
    above_data = data_begin_;
  }
  data_begin_ = above_data;
}

}  // namespace pagesim
