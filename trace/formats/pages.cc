// Lists of page numbers or names, and of addresses.

#include <algorithm>
#include <array>
#include <vector>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/str_split.h"
#include "base/text.h"
#include "trace/detection/list_or_table.h"
#include "trace/format.h"
#include "trace/limits.h"
#include "trace/text/lines.h"
#include "trace/text/quick_numbers.h"

namespace pagesim {
namespace {
namespace lists {

// LIRS traces hold these between references.
constexpr absl::string_view kMark = "*";

// A spreadsheet saves the one number 1234 as "1,234", quotes and all.
bool IsQuotedWithThousands(absl::string_view line) {
  return line.size() >= 7 && line.front() == '"' &&
         line.find('"', 1) == line.size() - 1 && line[line.size() - 5] == ',' &&
         line.find(',') <= 4 && !absl::StrContains(line, ' ');
}

// Drops a label such as "Reference string:" from a line with pages after it.
// "Pages: 10" is a title, and stays.
absl::string_view WithoutLabel(absl::string_view line) {
  const size_t colon = line.find_first_of(":=");
  if (colon == absl::string_view::npos || StartsLikeNumber(line)) return line;
  const std::string label = absl::AsciiStrToLower(line.substr(0, colon));
  const absl::string_view rest = line.substr(colon + 1);
  const bool names_references = std::ranges::any_of(
      std::array{"ref", "string", "sequence", "trace", "pages", "request",
                 "access", "address", "input"},
      [&](const char* word) { return absl::StrContains(label, word); });
  const auto [first, second] = FirstTokens<2>(rest);
  const auto is_page = [](absl::string_view token) {
    return token.size() == 1 || StartsLikeNumber(token);
  };
  return names_references && is_page(first) && is_page(second) ? rest : line;
}

template <bool kAreAddresses>
class NumberList {
 public:
  explicit NumberList(const Reading& reading)
      : radix_(reading.radix), unit_(reading.address_unit) {}

  bool Quick(absl::string_view line, Emitter& out) const {
    uint64_t number = 0;
    return (radix_ == 16 ? QuickHex(line, number)
                         : QuickNumber(line, number)) &&
           (kAreAddresses ? unit_ == 1 && out.TryAddress(number)
                          : out.TryPage(number));
  }

  absl::Status Parse(absl::string_view line, Emitter& out) const {
    if (IsQuotedWithThousands(line))
      return Error(
          Quoted(line),
          " may be one number or several; remove the commas or the quotes");
    if (out.empty()) line = WithoutLabel(line);
    for (auto token = NextToken(line); !token.empty() && !out.done();
         token = NextToken(line)) {
      if (token == kMark) continue;
      const bool is_write =
          token.size() > 1 && (token.back() == 'w' || token.back() == 'W') &&
          ParseInRadix(token.substr(0, token.size() - 1), radix_).ok();
      if (is_write) token.remove_suffix(1);
      PAGESIM_ASSIGN_OR_RETURN(const uint64_t number,
                               ParseInRadix(token, radix_));
      PAGESIM_RETURN_IF_ERROR(kAreAddresses
                                  ? out.AddUnits(number, unit_, 1, 1, is_write)
                                  : out.AddPage(number, is_write));
    }
    return absl::OkStatus();
  }

 private:
  int radix_;
  uint64_t unit_;
};

class NameList {
 public:
  explicit NameList(bool has_title) : title_is_next_(has_title) {}

  static bool Quick(absl::string_view /*line*/, Emitter& /*out*/) {
    return false;
  }

  absl::Status Parse(absl::string_view line, Emitter& out) {
    if (std::exchange(title_is_next_, false))
      return Expected("page names", line);
    if (out.empty()) line = WithoutLabel(line);
    for (auto token = NextToken(line); !token.empty() && !out.done();
         token = NextToken(line)) {
      if (token == kMark) continue;
      if (!out.options().text_keys) PAGESIM_RETURN_IF_ERROR(CheckName(token));
      PAGESIM_RETURN_IF_ERROR(out.AddName(token));
    }
    return absl::OkStatus();
  }

 private:
  static absl::Status CheckName(absl::string_view token) {
    if (StartsLikeNumber(token)) {
      return Error(Quoted(token),
                   " follows a word; pages must be all numbers or all names");
    }
    return IsName(token)
               ? absl::OkStatus()
               : Error(Quoted(token), " is neither a page number nor a name");
  }

  // Arrows and dashes between names must not become pages.
  static bool IsName(absl::string_view token) {
    const auto is_control = [](char c) {
      return absl::ascii_iscntrl(static_cast<uint8_t>(c));
    };
    const auto is_letter = [](char c) {
      return absl::ascii_isalpha(static_cast<uint8_t>(c)) ||
             static_cast<uint8_t>(c) >= 0xc3;
    };
    constexpr absl::string_view kUnicodePunctuation = "\xe2";
    return std::ranges::any_of(token, is_letter) &&
           std::ranges::none_of(token, is_control) &&
           !absl::StartsWith(token, kUnicodePunctuation);
  }

  bool title_is_next_;
};

// Numbers, unless words go on for longer than a title does.
bool HoldsNumbers(const Sample& sample) {
  size_t titles = 0;
  for (const std::string& line : sample.statements) {
    if (StartsLikeNumber(FirstTokens<1>(WithoutLabel(line))[0])) return true;
    if (!LooksLikeTitle(line) || ++titles > kMostTitleLines) return false;
  }
  return titles == 0;
}

size_t LongestToken(absl::string_view line) {
  size_t longest = 0;
  for (auto token = NextToken(line); !token.empty(); token = NextToken(line))
    longest = std::max(longest, token.size());
  return longest;
}

// Among names, a title shows only as words above single letters.
bool HasTitleAboveLetters(const Sample& sample) {
  const std::span lines = sample.statements;
  return lines.size() > 1 && LongestToken(WithoutLabel(lines[0])) > 2 &&
         std::ranges::all_of(lines.subspan(1), [](const std::string& line) {
           return LongestToken(line) == 1;
         });
}

// A row ends with its line, or with a bracket as in "(1, 200), (2, 300)".
bool IsTable(const Sample& sample) {
  std::span lines = sample.statements;
  while (HoldsNumbers(sample) && !lines.empty() && LooksLikeTitle(lines[0]))
    lines = lines.subspan(1);
  constexpr size_t kMostRows = 400;
  std::vector<std::vector<std::string>> rows;
  for (const std::string& line : lines) {
    for (absl::string_view part :
         absl::StrSplit(WithoutLabel(line), absl::ByAnyChar(")]}"))) {
      std::vector<std::string> row;
      for (auto token = NextToken(part); !token.empty();
           token = NextToken(part))
        row.emplace_back(token);
      if (!row.empty() && rows.size() < kMostRows)
        rows.push_back(std::move(row));
    }
  }
  return ColumnsDiffer(rows);
}

absl::Status ReadPages(Input& input, Emitter& out) {
  const ReadOptions& options = out.options();
  PAGESIM_ASSIGN_OR_RETURN(const Sample sample, Sample::Of(input));
  if (!options.text_keys && (options.radix != 0 || HoldsNumbers(sample))) {
    NumberList<false> parser(options);
    return ReadLines(input, parser, out);
  }
  NameList parser(!options.text_keys && HasTitleAboveLetters(sample));
  options.note("each word is taken as the name of a page");
  return ReadLines(input, parser, out);
}

absl::Status ReadAddresses(Input& input, Emitter& out) {
  PAGESIM_ASSIGN_OR_RETURN(const Sample sample, Sample::Of(input));
  if (IsTable(sample))
    out.options().note(
        "every number was read as an address, but the columns differ; if only "
        "one holds addresses, use --address-column in place of --format");
  NumberList<true> parser(out.options());
  out.UsesAddresses();
  return ReadLines(input, parser, out);
}

char* Print(char* out, uint64_t number, bool /*is_write*/) {
  return PutText(PutDecimal(out, number), "\n");
}

}  // namespace lists
}  // namespace

extern const Format kPagesFormat = {
    .name = "pages",
    .about = "a list of pages, however its lines are broken",
    .takes = {.text_keys = true, .radix_10 = true, .radix_16 = true},
    .extras = nullptr,
    .flags_for_addresses = "--format addresses",
    .fit =
        [](const Sample& sample, const ReadOptions&) {
          return lists::IsTable(sample) ? Fit::kPossible : Fit::kByDefault;
        },
    .odds = 0.01,
    .read = lists::ReadPages,
    .make_writer = MakeRecordWriter<lists::Print, Unit::kPages>,
    .holds = {.unit = Unit::kPages, .writes = false},
};

extern const Format kAddressesFormat = {
    .name = "addresses",
    .takes = {.address_unit = true, .radix_10 = true, .radix_16 = true},
    .read = lists::ReadAddresses,
    .make_writer = MakeRecordWriter<lists::Print, Unit::kAddresses>,
    .holds = {.writes = false},
};

}  // namespace pagesim
