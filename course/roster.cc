#include "course/roster.h"

#include <algorithm>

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

bool IsRosterHeader(const std::string& line) {
  const std::vector<absl::string_view> cells =
      absl::StrSplit(line, absl::ByAnyChar(",;\t|"), absl::SkipEmpty());
  const std::vector<absl::string_view> words =
      absl::StrSplit(line, ' ', absl::SkipEmpty());
  const auto names = std::ranges::count_if(cells, IsRosterColumnName);
  // One such cell after the first may be a student's role.
  return names >= 2 || IsRosterColumnName(cells[0]) ||
         std::ranges::count_if(words, IsRosterColumnName) >= 2;
}

}  // namespace

Roster Roster::Parse(absl::string_view text) {
  std::vector<std::string> lines;
  for (const absl::string_view line :
       absl::StrSplit(text, absl::ByAnyChar("\r\n"))) {
    // A spreadsheet saves an empty row as its separators.
    if (line.find_first_not_of(" \t,;|") != absl::string_view::npos)
      lines.emplace_back(absl::StripAsciiWhitespace(line));
  }
  constexpr ptrdiff_t kMostTitleLines = 3;
  const auto header = std::ranges::find_if(lines, IsRosterHeader);
  if (header == lines.end() || header - lines.begin() > kMostTitleLines)
    return {lines, {}};
  return {{header + 1, lines.end()}, {lines.begin(), header + 1}};
}

}  // namespace pagesim
