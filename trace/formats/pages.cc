// Lists of page numbers or names, and of addresses.

#include <algorithm>
#include <vector>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/str_split.h"
#include "base/text.h"
#include "trace/detection/list_or_table.h"
#include "trace/format.h"
#include "trace/limits.h"
#include "trace/text/lines.h"
#include "trace/text/pasted_list.h"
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

template <bool kAreAddresses>
class NumberList {
 public:
  explicit NumberList(const Reading& reading)
      : radix_(reading.radix), unit_(reading.address_unit) {}

  bool Quick(absl::string_view line, Emitter& out) const {
    uint64_t number = 0;
    return !stops_.has_seen_one() && QuickInRadix(line, radix_, number) &&
           (kAreAddresses ? unit_ == 1 && out.TryAddress(number)
                          : out.TryPage(number));
  }

  absl::Status Parse(absl::string_view line, Emitter& out) {
    if (IsQuotedWithThousands(line))
      return Error(
          Quoted(line),
          " may be one number or several; remove the commas or the quotes");
    line = WithPlainPunctuation(line, plain_);
    if (out.empty()) line = WithoutLabel(line);
    for (auto token = NextToken(line); !token.empty() && !out.done();
         token = NextToken(line)) {
      // A title's stop does not end the list.
      if (stops_.has_seen_one() ||
          (token.back() == '.' && (!out.empty() || StartsLikeNumber(token)))) {
        PAGESIM_ASSIGN_OR_RETURN(token, stops_.Without(token, out.empty()));
      }
      if (token.empty() || token == kMark) continue;
      const bool is_write =
          token.size() > 1 && (token.back() == 'w' || token.back() == 'W') &&
          ParseInRadix(token.substr(0, token.size() - 1), radix_).ok();
      if (is_write) token.remove_suffix(1);
      const absl::StatusOr<uint64_t> parsed = ParseInRadix(token, radix_);
      constexpr size_t kShortestHash = 8;
      if (!parsed.ok() && !kAreAddresses && token.size() >= kShortestHash &&
          std::ranges::all_of(token, absl::ascii_isalnum))
        return Error(parsed.status().message(),
                     "; if keys are text, say --text-keys");
      PAGESIM_ASSIGN_OR_RETURN(const uint64_t number, parsed);
      PAGESIM_RETURN_IF_ERROR(kAreAddresses
                                  ? out.AddUnits(number, unit_, 1, 1, is_write)
                                  : out.AddPage(number, is_write));
    }
    return absl::OkStatus();
  }

 private:
  int radix_;
  uint64_t unit_;
  std::string plain_;
  FullStops stops_;
};

class NameList {
 public:
  struct Style {
    bool has_title;
    bool has_stops;  // A full stop is no part of a name.
    bool is_pasted;  // Nor is a wide comma.
  };

  explicit NameList(Style style) : style_(style) {}

  static bool Quick(absl::string_view /*line*/, Emitter& /*out*/) {
    return false;
  }

  absl::Status Parse(absl::string_view line, Emitter& out) {
    if (std::exchange(style_.has_title, false))
      return Expected("page names", line);
    if (style_.is_pasted) line = WithPlainPunctuation(line, plain_);
    if (out.empty()) line = WithoutLabel(line);
    for (auto token = NextToken(line); !token.empty() && !out.done();
         token = NextToken(line)) {
      if (style_.has_stops) {
        PAGESIM_ASSIGN_OR_RETURN(token, stops_.Without(token, out.empty()));
      }
      if (token.empty() || token == kMark) continue;
      if (!out.options().text_keys) PAGESIM_RETURN_IF_ERROR(CheckName(token));
      PAGESIM_RETURN_IF_ERROR(out.AddName(token));
    }
    return absl::OkStatus();
  }

 private:
  static absl::Status CheckName(absl::string_view token) {
    if (StartsLikeNumber(token)) {
      return Error(Quoted(token),
                   " follows a word; pages must be all numbers or all names, "
                   "unless you say --text-keys");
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

  Style style_;
  std::string plain_;
  FullStops stops_;
};

using Lines = std::span<const std::string>;

// The sample's statements, with plain punctuation and without labels.
std::vector<std::string> PlainLines(const Sample& sample) {
  std::vector<std::string> lines;
  lines.reserve(sample.statements.size());
  std::string scratch;
  for (const std::string& line : sample.statements)
    lines.emplace_back(WithoutLabel(WithPlainPunctuation(line, scratch)));
  return lines;
}

std::vector<std::string> TokensOf(Lines lines) {
  std::vector<std::string> tokens;
  for (absl::string_view line : lines) {
    for (auto token = NextToken(line); !token.empty(); token = NextToken(line))
      tokens.emplace_back(token);
  }
  return tokens;
}

// Numbers, unless words go on for longer than a title does.
bool HoldsNumbers(Lines lines) {
  size_t titles = 0;
  for (const std::string& line : lines) {
    if (StartsLikeNumber(FirstTokens<1>(line)[0])) return true;
    if (!LooksLikeTitle(line) || ++titles > kMostTitleLines) return false;
  }
  return titles == 0;
}

size_t TitlesAboveNumbers(Lines lines) {
  return static_cast<size_t>(std::ranges::find_if_not(lines, LooksLikeTitle) -
                             lines.begin());
}

// Among names, a title shows only as words above short names. One word may be a
// key, unless only single letters follow.
bool HasTitleAboveNames(Lines lines) {
  if (lines.size() < 2) return false;
  const std::vector<std::string> words = TokensOf(lines.first(1));
  const auto is_long = [](const std::string& word) {
    return word.size() > 2 && !IsShortName(word);
  };
  const auto is_name = [&](absl::string_view token) {
    return token.size() == 1 ||
           (IsShortName(token) && (words.size() > 1 || token.substr(1) == "."));
  };
  return std::ranges::any_of(words, is_long) &&
         std::ranges::all_of(TokensOf(lines.subspan(1)), is_name);
}

// Keys such as host names may end in a dot. A full stop is believed among short
// names, or if it is the only one and ends a line of several names.
bool NamesHaveStops(Lines lines, bool is_whole) {
  const std::vector<std::string> names = TokensOf(lines);
  const auto has_dot = [](const std::string& name) {
    return name.ends_with('.');
  };
  return std::ranges::all_of(names, IsShortName) ||
         (is_whole && TokensOf(lines.last(1)).size() > 1 &&
          std::ranges::find_if(names, has_dot) == names.end() - 1);
}

// A row ends with its line, or with a bracket as in "(1, 200), (2, 300)".
bool IsTable(Lines lines) {
  if (HoldsNumbers(lines)) lines = lines.subspan(TitlesAboveNumbers(lines));
  constexpr size_t kMostRows = 400;
  std::vector<std::vector<std::string>> rows;
  for (const std::string& line : lines) {
    for (const std::string& part : std::vector<std::string>(
             absl::StrSplit(line, absl::ByAnyChar(")]}")))) {
      std::vector<std::string> row = TokensOf({&part, 1});
      if (!row.empty() && rows.size() < kMostRows)
        rows.push_back(std::move(row));
    }
  }
  return ColumnsDiffer(rows);
}

absl::Status ReadPages(Input& input, Emitter& out) {
  const ReadOptions& options = out.options();
  PAGESIM_ASSIGN_OR_RETURN(const Sample sample, Sample::Of(input));
  const std::vector<std::string> plain = PlainLines(sample);
  const Lines lines = plain;
  const bool has_numbers =
      !options.text_keys && (options.radix != 0 || HoldsNumbers(lines));
  const size_t titles = has_numbers ? TitlesAboveNumbers(lines)
                        : !options.text_keys && HasTitleAboveNames(lines) ? 1
                                                                          : 0;
  if (options.format.empty() && options.radix == 0)
    PAGESIM_RETURN_IF_ERROR(CheckHoldsOnlyPages(sample.WholeText(), titles));
  if (has_numbers) {
    NumberList<false> parser(options);
    return ReadLines(input, parser, out);
  }
  // Where most lines hold one key, a wide comma may be part of one.
  constexpr size_t kMostPastedLines = 3;
  const Lines list = lines.subspan(titles);
  const bool is_pasted = list.size() <= kMostPastedLines ||
                         TokensOf(list).size() >= 2 * list.size() ||
                         std::ranges::all_of(TokensOf(list), IsShortName);
  NameList parser(
      {.has_title = titles > 0,
       .has_stops = !options.text_keys && NamesHaveStops(list, sample.is_whole),
       .is_pasted = !options.text_keys && is_pasted});
  options.note("each word is taken as the name of a page");
  return ReadLines(input, parser, out);
}

absl::Status ReadAddresses(Input& input, Emitter& out) {
  PAGESIM_ASSIGN_OR_RETURN(const Sample sample, Sample::Of(input));
  if (IsTable(PlainLines(sample)))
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
          return lists::IsTable(lists::PlainLines(sample)) ? Fit::kPossible
                                                           : Fit::kByDefault;
        },
    .read = lists::ReadPages,
    .make_writer = MakeRecordWriter<lists::Print, Unit::kPages>,
    .holds = {.unit = Unit::kPages, .writes = false},
};

extern const Format kAddressesFormat = {
    .name = "addresses",
    .takes = {.address_unit = true,
              .radix_10 = true,
              .radix_16 = true,
              .any_page_size = true},
    .read = lists::ReadAddresses,
    .make_writer = MakeRecordWriter<lists::Print, Unit::kAddresses>,
    .holds = {.writes = false},
};

}  // namespace pagesim
