#include "base/text.h"

#include <algorithm>
#include <optional>
#include <vector>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/numbers.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"
#include "absl/strings/str_join.h"
#include "absl/strings/str_replace.h"
#include "absl/strings/str_split.h"
#include "absl/strings/strip.h"
#include "base/status.h"
#include "base/unicode.h"

namespace pagesim {
namespace {

// Insertions, deletions, changes and swaps of neighbours.
size_t EditDistance(absl::string_view a, absl::string_view b) {
  std::vector<std::vector<size_t>> cost(a.size() + 1,
                                        std::vector<size_t>(b.size() + 1));
  for (size_t i = 0; i <= a.size(); ++i) {
    for (size_t j = 0; j <= b.size(); ++j) {
      if (i == 0 || j == 0) {
        cost[i][j] = i + j;
        continue;
      }
      cost[i][j] =
          std::min({cost[i - 1][j] + 1, cost[i][j - 1] + 1,
                    cost[i - 1][j - 1] + (a[i - 1] != b[j - 1] ? 1 : 0)});
      if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1]) {
        cost[i][j] = std::min(cost[i][j], cost[i - 2][j - 2] + 1);
      }
    }
  }
  return cost[a.size()][b.size()];
}

// How far `typed` is from `name`, if it is likely to be a slip for it. A name
// that only looks alike, as lhd or slru does beside lru, is another thing.
std::optional<size_t> DistanceOfSlip(absl::string_view typed,
                                     absl::string_view name) {
  const size_t distance = EditDistance(typed, name);
  const bool is_swap =
      distance == 1 && std::ranges::is_permutation(typed, name);
  if (is_swap || (typed.substr(0, 1) == name.substr(0, 1) &&
                  distance <= 1 + typed.size() / 6))
    return distance;
  const bool is_shortened = typed.size() >= 3 && absl::StartsWith(name, typed);
  const bool is_lengthened = name.size() >= 5 && absl::StartsWith(typed, name);
  return is_shortened || is_lengthened ? std::optional(2) : std::nullopt;
}

constexpr size_t kLongestQuote = 48;

}  // namespace

std::string Printable(absl::string_view text) {
  std::string result;
  while (!text.empty()) {
    const Character character = Character::AtStartOf(text);
    if (character.is_printable) {
      result.append(text.data(), character.bytes);
    } else {
      absl::StrAppendFormat(&result, "\\x%02x", static_cast<uint8_t>(text[0]));
    }
    text.remove_prefix(character.bytes);
  }
  return result;
}

std::string PrintableLines(absl::string_view text) {
  std::string result;
  if (text.empty()) return result;
  for (const absl::string_view line :
       absl::StrSplit(absl::StripSuffix(text, "\n"), '\n'))
    absl::StrAppend(&result,
                    Printable(absl::StrReplaceAll(line, {{"\t", "  "}})), "\n");
  return result;
}

std::string Quoted(absl::string_view text) {
  return absl::StrCat("'", Printable(text.substr(0, kLongestQuote)),
                      text.size() > kLongestQuote ? "...'" : "'");
}

std::string Escaped(absl::string_view text) {
  return Printable(absl::StrReplaceAll(text, {{"\\x", "\\x5cx"}}));
}

std::string Unescaped(absl::string_view text) {
  std::string result;
  for (; !text.empty(); text.remove_prefix(1)) {
    uint32_t byte = 0;
    if (text.size() >= 4 && absl::StartsWith(text, "\\x") &&
        absl::SimpleHexAtoi(text.substr(2, 2), &byte)) {
      result += static_cast<char>(byte);
      text.remove_prefix(3);
    } else {
      result += text[0];
    }
  }
  return result;
}

std::string CsvCell(absl::string_view text) {
  std::string cell = Escaped(text);
  // A lone "-" names standard input, and is no formula.
  if (!cell.empty() && cell != "-" && absl::StrContains("=+-@' ", cell[0]))
    cell.insert(0, "'");
  if (cell.find_first_of(",;|\"# ") == std::string::npos) return cell;
  return absl::StrCat("\"", absl::StrReplaceAll(cell, {{"\"", "\"\""}}), "\"");
}

// XML also forbids the last two characters.
std::string AsXmlText(absl::string_view printable) {
  return absl::StrReplaceAll(printable, {{"&", "&amp;"},
                                         {"<", "&lt;"},
                                         {">", "&gt;"},
                                         {"\"", "&quot;"},
                                         {"\uFFFE", "?"},
                                         {"\uFFFF", "?"}});
}

std::string ShellWord(absl::string_view text) {
  const bool is_plain = !text.empty() && std::ranges::all_of(text, [](char c) {
    return absl::ascii_isalnum(static_cast<unsigned char>(c)) ||
           absl::StrContains("+,-./:=@_", c);
  });
  return is_plain ? std::string(text)
                  : absl::StrCat(
                        "'", absl::StrReplaceAll(text, {{"'", "'\\''"}}), "'");
}

std::string WithCommas(uint64_t number) {
  std::string digits = absl::StrCat(number);
  for (size_t end = digits.size(); end > 3; end -= 3)
    digits.insert(end - 3, ",");
  return digits;
}

std::string Counted(uint64_t count, absl::string_view noun) {
  const char* plural = absl::EndsWith(noun, "s") ? "es" : "s";
  return absl::StrCat(WithCommas(count), " ", noun, count == 1 ? "" : plural);
}

std::string ListOf(std::span<const std::string> items) {
  std::string text;
  for (const std::string& item : items) {
    if (&item != items.data()) text += &item == &items.back() ? " and " : ", ";
    text += item;
  }
  return text;
}

absl::Status UnknownName(absl::string_view kind, absl::string_view typed,
                         std::span<const std::string> names,
                         absl::string_view hint) {
  const std::string lower =
      absl::AsciiStrToLower(typed.substr(0, kLongestQuote));
  const std::string* nearest = nullptr;
  size_t least = SIZE_MAX;
  for (const std::string& name : names) {
    const size_t distance = DistanceOfSlip(lower, name).value_or(SIZE_MAX);
    if (distance < least) {
      least = distance;
      nearest = &name;
    }
  }
  const std::string unknown =
      absl::StrCat("unknown ", kind, " ", Quoted(typed));
  if (nearest != nullptr)
    return Error(unknown, "; did you mean ", Quoted(*nearest), "?");
  if (!hint.empty()) return Error(unknown, "; ", hint);
  return Error(unknown, "; choose from ",
               Printable(absl::StrJoin(names, ", ")));
}

}  // namespace pagesim
