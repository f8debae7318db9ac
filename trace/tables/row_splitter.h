#ifndef PAGESIM_TRACE_TABLES_ROW_SPLITTER_H_
#define PAGESIM_TRACE_TABLES_ROW_SPLITTER_H_

#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/string_view.h"

namespace pagesim {

// Some formats write a quote as any other character. A row that starts with
// one has then been through a spreadsheet.
enum class Quoting : uint8_t { kAnyCell, kWholeRows };

// Cuts the lines of a table into cells, by the rules of RFC 4180.
class RowSplitter {
 public:
  // A space stands for any run of blanks.
  explicit RowSplitter(char delimiter, Quoting quoting = Quoting::kAnyCell)
      : delimiter_(delimiter), quoting_(quoting) {}

  // Takes a line. False if a quoted cell runs on to the next.
  absl::StatusOr<bool> Take(absl::string_view line);

  bool is_in_quotes() const { return is_in_quotes_; }

  // The last whole row, without quotes or blanks outside them. It may lie in
  // the line.
  std::span<const absl::string_view> cells() const { return cells_; }

 private:
  bool IsDelimiter(char c) const {
    return c == delimiter_ || (delimiter_ == ' ' && c == '\t');
  }
  void SplitPlain(absl::string_view line);
  absl::Status SplitQuoted(absl::string_view line);
  void EndQuotedCell();

  char delimiter_;
  Quoting quoting_;
  std::vector<absl::string_view> cells_;
  size_t quoted_until_ = 0;        // In unquoted_. Blanks before this are kept.
  std::string unquoted_;           // The row's cells, end to end.
  std::vector<size_t> cell_ends_;  // In unquoted_.
  bool is_in_quotes_ = false;
};

// A comment with a quote in it, which must not be taken to open a cell.
inline bool IsQuotedComment(absl::string_view line) {
  return absl::StartsWith(line, "#") && absl::StrContains(line, '"');
}

// How many cells there are, not counting empty ones at the end.
inline size_t FilledWidth(auto&& cells) {
  size_t width = cells.size();
  while (width > 0 && absl::StripAsciiWhitespace(cells[width - 1]).empty())
    --width;
  return width;
}

}  // namespace pagesim

#endif  // PAGESIM_TRACE_TABLES_ROW_SPLITTER_H_
