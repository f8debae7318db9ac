#include "trace/tables/row_splitter.h"

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "base/status.h"
#include "trace/limits.h"

namespace pagesim {

absl::StatusOr<bool> RowSplitter::Take(absl::string_view line) {
  cells_.clear();
  if (is_in_quotes_ ||
      (quoting_ == Quoting::kAnyCell ? absl::StrContains(line, '"')
                                     : absl::StartsWith(line, "\""))) {
    PAGESIM_RETURN_IF_ERROR(SplitQuoted(line));
  } else {
    SplitPlain(line);
  }
  if (delimiter_ == ' ') std::erase(cells_, "");
  return !is_in_quotes_;
}

void RowSplitter::SplitPlain(absl::string_view line) {
  size_t start = 0;
  for (size_t at = 0; at <= line.size(); ++at) {
    if (at < line.size() && !IsDelimiter(line[at])) continue;
    absl::string_view cell(line.data() + start, at - start);
    if (!cell.empty() && (cell.front() <= ' ' || cell.back() <= ' '))
      cell = absl::StripAsciiWhitespace(cell);
    cells_.push_back(cell);
    start = at + 1;
  }
}

void RowSplitter::EndQuotedCell() {
  while (unquoted_.size() > quoted_until_ &&
         absl::ascii_isspace(static_cast<uint8_t>(unquoted_.back())))
    unquoted_.pop_back();
  cell_ends_.push_back(quoted_until_ = unquoted_.size());
}

absl::Status RowSplitter::SplitQuoted(absl::string_view line) {
  if (is_in_quotes_) {
    if (unquoted_.size() > kLongestLine)
      return Error("a quoted cell is longer than the limit of 256 MiB");
    unquoted_ += '\n';
  } else {
    unquoted_.clear();
    cell_ends_.clear();
    quoted_until_ = 0;
  }
  bool at_cell_start = !is_in_quotes_;
  for (size_t at = 0; at < line.size(); ++at) {
    const char c = line[at];
    if (is_in_quotes_ && c == '"') {
      is_in_quotes_ = at + 1 < line.size() && line[at + 1] == '"';
      if (is_in_quotes_) unquoted_ += line[at++];
      quoted_until_ = unquoted_.size();
    } else if (is_in_quotes_) {
      unquoted_ += c;
    } else if (IsDelimiter(c)) {
      EndQuotedCell();
      at_cell_start = true;
    } else if (at_cell_start && c == '"') {
      is_in_quotes_ = true;
      at_cell_start = false;
    } else if (!at_cell_start ||
               !absl::ascii_isspace(static_cast<uint8_t>(c))) {
      // The quote stays, so that "1"2 cannot read as twelve.
      if (at > 0 && line[at - 1] == '"' && c != ' ' &&
          !unquoted_.ends_with('"'))
        unquoted_ += '"';
      unquoted_ += c;
      at_cell_start = false;
    }
  }
  if (is_in_quotes_) return absl::OkStatus();
  EndQuotedCell();
  size_t start = 0;
  for (const size_t end : cell_ends_) {
    cells_.push_back(absl::string_view(unquoted_).substr(start, end - start));
    start = end;
  }
  return absl::OkStatus();
}

}  // namespace pagesim
