// Lists of page numbers or names, and of addresses.

#include <algorithm>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "base/text.h"
#include "trace/format.h"
#include "trace/limits.h"
#include "trace/text/lines.h"
#include "trace/text/quick_numbers.h"

namespace pagesim {
namespace {

// LIRS traces hold these between references.
constexpr absl::string_view kMark = "*";

// A spreadsheet saves the one number 1234 as "1,234", quotes and all.
bool IsQuotedWithThousands(absl::string_view line) {
  return line.size() >= 7 && line.front() == '"' &&
         line.find('"', 1) == line.size() - 1 && line[line.size() - 5] == ',' &&
         line.find(',') <= 4 && !absl::StrContains(line, ' ');
}

template <bool kAreAddresses>
struct NumberList {
  static bool Quick(absl::string_view line, Emitter& out) {
    uint64_t number = 0;
    return QuickNumber(line, number) &&
           (kAreAddresses ? out.TryAddress(number) : out.TryPage(number));
  }

  static absl::Status Parse(absl::string_view line, Emitter& out) {
    if (IsQuotedWithThousands(line))
      return Error(
          Quoted(line),
          " may be one number or several; remove the commas or the quotes");
    for (auto token = NextToken(line); !token.empty() && !out.done();
         token = NextToken(line)) {
      if (token == kMark) continue;
      const bool is_write = token.size() > 1 &&
                            (token.back() == 'w' || token.back() == 'W') &&
                            ParseNumber(token.substr(0, token.size() - 1)).ok();
      if (is_write) token.remove_suffix(1);
      PAGESIM_ASSIGN_OR_RETURN(const uint64_t number, ParseNumber(token));
      PAGESIM_RETURN_IF_ERROR(kAreAddresses ? out.AddBytes(number, 1, is_write)
                                            : out.AddPage(number, is_write));
    }
    return absl::OkStatus();
  }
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
    for (auto token = NextToken(line); !token.empty() && !out.done();
         token = NextToken(line)) {
      if (token == kMark) continue;
      if (StartsLikeNumber(token)) {
        return Error(Quoted(token),
                     " follows a word; pages must be all numbers or all names");
      }
      if (!IsName(token))
        return Error(Quoted(token), " is neither a page number nor a name");
      PAGESIM_RETURN_IF_ERROR(out.AddName(token));
    }
    return absl::OkStatus();
  }

 private:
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
    if (StartsLikeNumber(FirstTokens<1>(line)[0])) return true;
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
  return lines.size() > 1 && LongestToken(lines[0]) > 2 &&
         std::ranges::all_of(lines.subspan(1), [](const std::string& line) {
           return LongestToken(line) == 1;
         });
}

absl::Status ReadPages(Input& input, Emitter& out) {
  PAGESIM_ASSIGN_OR_RETURN(const Sample sample, Sample::Of(input));
  if (HoldsNumbers(sample)) {
    NumberList<false> parser;
    return ReadLines(input, parser, out);
  }
  NameList parser(HasTitleAboveLetters(sample));
  out.options().note("each word is taken as the name of a page");
  return ReadLines(input, parser, out);
}

char* Print(char* out, uint64_t number, bool /*is_write*/) {
  return PutText(PutDecimal(out, number), "\n");
}

}  // namespace

extern const Format kPagesFormat = {
    .name = "pages",
    .extras = nullptr,
    .likeness = [](const Sample&, const ReadOptions&) { return kLastResort; },
    .read = ReadPages,
    .make_writer = MakeRecordWriter<Print, Unit::kPages>,
    .holds = {.unit = Unit::kPages, .writes = false},
};

extern const Format kAddressesFormat = {
    .name = "addresses",
    .read = ReadAddressLines<NumberList<true>>,
    .make_writer = MakeRecordWriter<Print, Unit::kAddresses>,
    .holds = {.writes = false},
};

}  // namespace pagesim
