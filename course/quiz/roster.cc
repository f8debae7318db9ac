#include "course/quiz/roster.h"

#include <algorithm>
#include <span>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_replace.h"
#include "absl/strings/str_split.h"
#include "base/quantity.h"
#include "base/status.h"
#include "base/text.h"
#include "trace/tables/row_splitter.h"
#include "trace/text/tokens.h"

namespace pagesim {
namespace {

bool IsRosterColumnName(absl::string_view cell) {
  const std::string name = absl::AsciiStrToLower(absl::StrReplaceAll(
      cell, {{" ", ""}, {"_", ""}, {"-", ""}, {"\"", ""}, {"#", ""}}));
  return absl::StrContains(
      " id ids name names student students studentid studentids studentname "
      "studentnumber fullname firstname lastname surname email emailaddress "
      "username userid login netid idnumber ",
      absl::StrCat(" ", name, " "));
}

size_t CountColumnNames(const std::string& line) {
  const auto count = [&](absl::string_view separators) {
    const std::vector<absl::string_view> cells =
        absl::StrSplit(line, absl::ByAnyChar(separators), absl::SkipEmpty());
    return static_cast<size_t>(
        std::ranges::count_if(cells, IsRosterColumnName));
  };
  const size_t words = count(" ");
  return std::max(count(",;\t|"), words >= 2 ? words : 0);
}

bool HasAnyDigit(const std::string& line) {
  return line.find_first_of("0123456789") != std::string::npos;
}

// A header has more names of columns than the line below it. Only one with
// several is believed under a title. Words above numbered ids are a header too.
size_t CountRosterHeadings(std::span<const std::string> lines) {
  constexpr size_t kMostHeadings = 4;
  for (size_t at = 0; at < std::min(lines.size(), kMostHeadings); ++at) {
    const size_t below =
        at + 1 < lines.size() ? CountColumnNames(lines[at + 1]) : 0;
    if (!HasAnyDigit(lines[at]) &&
        CountColumnNames(lines[at]) > std::max<size_t>(below, at > 0 ? 1 : 0))
      return at + 1;
  }
  const auto is_numbered = [](const std::string& line) {
    return absl::ascii_isdigit(static_cast<uint8_t>(line[0]));
  };
  return lines.size() > 1 && !HasAnyDigit(lines[0]) &&
                 std::ranges::all_of(lines.subspan(1), is_numbered)
             ? 1
             : 0;
}

// Canvas puts these rows under the header of its gradebook.
bool IsRowOfGradebook(absl::string_view line) {
  const absl::string_view start =
      line.substr(line.find_first_not_of(" \t,;|\""));
  return absl::StartsWith(start, "Points Possible") ||
         absl::StartsWith(start, "Manual Posting");
}

using RosterRow = std::vector<std::string>;

// Empty if a quote is not closed.
RosterRow CellsOfRosterLine(const std::string& line, char delimiter) {
  RowSplitter splitter(delimiter);
  RosterRow cells;
  if (!splitter.Take(line).value_or(false)) return cells;
  for (const absl::string_view cell : splitter.cells())
    cells.emplace_back(absl::StripAsciiWhitespace(cell));
  return cells;
}

// The one that splits the most lines. Commas come last among equals, as names
// such as "Doe, Jane" need no quotes beside another delimiter.
char DelimiterOfRoster(std::span<const std::string> lines) {
  return std::ranges::max({'\t', ';', '|', ','}, {}, [&](char delimiter) {
    return std::ranges::count_if(lines, [&](const std::string& line) {
      return FilledWidth(CellsOfRosterLine(line, delimiter)) > 1;
    });
  });
}

class RosterReader {
 public:
  RosterReader(absl::string_view text, const RosterColumns& columns)
      : columns_(columns) {
    const std::string unix_text =
        absl::StrReplaceAll(text, {{"\r\n", "\n"}, {"\r", "\n"}});
    size_t number = 0;
    for (absl::string_view line : absl::StrSplit(unix_text, '\n')) {
      ++number;
      // A tab at the start of a line may stand for an empty cell.
      if (columns.id.empty()) line = absl::StripAsciiWhitespace(line);
      // A spreadsheet saves an empty row as its separators.
      if (line.find_first_not_of(" \t,;|\"") == absl::string_view::npos)
        continue;
      if (absl::StartsWith(line, "# ") || IsRowOfGradebook(line)) {
        SkipHeading(line);
      } else {
        lines_.emplace_back(line);
        numbers_.push_back(number);
      }
    }
    delimiter_ = DelimiterOfRoster(lines_);
  }

  absl::StatusOr<Roster> Read() && {
    const size_t headings = CountHeadings();
    for (size_t at = 0; at < headings; ++at) SkipHeading(lines_[at]);
    if (columns_.id.empty()) {
      TakeWholeLines(headings);
    } else {
      PAGESIM_RETURN_IF_ERROR(TakeColumns(headings));
    }
    return std::move(roster_);
  }

 private:
  RosterRow Row(size_t at) const {
    return CellsOfRosterLine(lines_[at], delimiter_);
  }

  void SkipHeading(absl::string_view line) {
    roster_.notes.push_back("skipped the heading " + Quoted(line));
  }

  static auto FindCell(const RosterRow& row, const std::string& name) {
    return std::ranges::find_if(row, [&](const std::string& cell) {
      return absl::EqualsIgnoreCase(cell, name);
    });
  }

  // A line that has the name of an asked-for column is the header.
  size_t CountHeadings() const {
    for (const std::string& name : {columns_.id, columns_.name}) {
      for (size_t at = 0;
           !name.empty() && !IsDecimal(name) && at < lines_.size(); ++at) {
        if (const RosterRow row = Row(at); FindCell(row, name) != row.end())
          return at + 1;
      }
    }
    return CountRosterHeadings(lines_);
  }

  void TakeWholeLines(size_t first) {
    bool has_columns = false;
    for (size_t at = first; at < lines_.size(); ++at) {
      roster_.students.push_back({lines_[at]});
      has_columns |= Row(at).size() > 1;
    }
    if (has_columns)
      roster_.notes.emplace_back(
          "it has several columns, and each whole line is taken as an id, so "
          "any change to a line changes that student's exercises; give "
          "--id-column to use one column alone");
  }

  static absl::StatusOr<size_t> IndexOf(const std::string& column,
                                        const RosterRow& header) {
    if (IsDecimal(column)) {
      PAGESIM_ASSIGN_OR_RETURN(const uint64_t number, ParseCount(column, 1));
      return number - 1;
    }
    const auto found = FindCell(header, column);
    if (found != header.end())
      return static_cast<size_t>(found - header.begin());
    return header.empty() ? Error("there is no header with the name ",
                                  Quoted(column), "; give the column's number")
                          : UnknownName("column", column, header);
  }

  absl::Status TakeColumns(size_t first) {
    const RosterRow header = first > 0 ? Row(first - 1) : RosterRow();
    PAGESIM_ASSIGN_OR_RETURN(const size_t id_at,
                             At("--id-column", IndexOf(columns_.id, header)));
    size_t name_at = SIZE_MAX;
    if (!columns_.name.empty()) {
      PAGESIM_ASSIGN_OR_RETURN(
          name_at, At("--name-column", IndexOf(columns_.name, header)));
    }
    for (size_t at = first; at < lines_.size(); ++at) {
      const std::string place = absl::StrCat("line ", numbers_[at]);
      const RosterRow row = Row(at);
      if (row.empty()) return Error(place, ": a quote is not closed");
      if (row.size() <= id_at)
        return Error(place, ": there is no column ", id_at + 1, " in ",
                     Quoted(lines_[at]));
      if (!header.empty() && FilledWidth(row) > header.size())
        return Error(place,
                     ": it has more cells than the header; put quotes around a "
                     "name that holds ",
                     Quoted({&delimiter_, 1}));
      PAGESIM_RETURN_IF_ERROR(At(place, CheckNotRounded(row[id_at])));
      if (const size_t blank = row[id_at].find(' ');
          row.size() == 1 && blank != std::string::npos &&
          HasAnyDigit(row[0].substr(0, blank)))
        return Error(place, ": ", Quoted(lines_[at]),
                     " seems to have only spaces between its columns; put "
                     "commas or tabs there");
      if (row == header) {
        SkipHeading(lines_[at]);
      } else if (row[id_at].empty()) {
        roster_.notes.push_back(absl::StrCat(
            place, " has no id, and gets no exercise: ", Quoted(lines_[at])));
      } else {
        roster_.students.push_back(
            {row[id_at], name_at < row.size() ? row[name_at] : ""});
      }
    }
    return absl::OkStatus();
  }

  const RosterColumns& columns_;
  std::vector<std::string> lines_;
  std::vector<size_t> numbers_;  // Of `lines_` in the file.
  char delimiter_;
  Roster roster_;
};

}  // namespace

absl::StatusOr<Roster> Roster::Parse(absl::string_view text,
                                     const RosterColumns& columns) {
  return RosterReader(text, columns).Read();
}

}  // namespace pagesim
