#include "course/quiz/roster.h"

#include <algorithm>
#include <span>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_replace.h"
#include "absl/strings/str_split.h"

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

}  // namespace

Roster Roster::Parse(absl::string_view text) {
  Roster roster;
  for (absl::string_view line : absl::StrSplit(text, absl::ByAnyChar("\r\n"))) {
    line = absl::StripAsciiWhitespace(line);
    // A spreadsheet saves an empty row as its separators.
    if (line.find_first_not_of(" \t,;|\"") == absl::string_view::npos) continue;
    (absl::StartsWith(line, "# ") ? roster.skipped : roster.students)
        .emplace_back(line);
  }
  const auto first =
      roster.students.begin() +
      static_cast<ptrdiff_t>(CountRosterHeadings(roster.students));
  roster.skipped.insert(roster.skipped.end(), roster.students.begin(), first);
  roster.students.erase(roster.students.begin(), first);
  return roster;
}

}  // namespace pagesim
