#include "trace/text/tokens.h"

#include <algorithm>
#include <charconv>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/str_replace.h"
#include "base/bytes.h"
#include "base/status.h"
#include "base/text.h"

namespace pagesim {
namespace {

constexpr std::array<bool, 256> kIsSeparator = [] {
  std::array<bool, 256> table{};
  for (const char* c = " \t\v\f,;\"'[](){}"; *c != '\0'; ++c)
    table[static_cast<uint8_t>(*c)] = true;
  return table;
}();

bool IsSeparator(char c) { return kIsSeparator[static_cast<uint8_t>(c)]; }
bool IsDigit(char c) { return c >= '0' && c <= '9'; }
bool IsAscii(char c) { return static_cast<uint8_t>(c) < 0x80; }
bool IsHexDigit(char c) {
  return absl::ascii_isxdigit(static_cast<uint8_t>(c));
}

// A number, or what may be left of one.
bool ResemblesNumber(absl::string_view token) {
  const auto hex_digits =
      static_cast<size_t>(std::ranges::count_if(token, IsHexDigit));
  if (std::ranges::any_of(token, IsDigit))
    return StartsLikeNumber(token) || hex_digits * 4 >= token.size() * 3;
  return token.size() >= 8 && hex_digits == token.size();
}

absl::StatusOr<uint64_t> ParseInBase(absl::string_view token, int base) {
  absl::string_view digits = token;
  if (digits.size() > 2 && digits[0] == '0' && (digits[1] | 0x20) == 'x') {
    digits.remove_prefix(2);
    base = 16;
  } else if (base == 2 && digits.size() > 2 &&
             absl::StartsWithIgnoreCase(digits, "0b")) {
    digits.remove_prefix(2);
  }
  uint64_t value = 0;
  const auto [end, error] =
      std::from_chars(digits.data(), EndOf(digits), value, base);
  if (end == EndOf(digits) && error == std::errc()) return value;
  if (token.empty()) return Error("a number is missing");
  if (end == EndOf(digits))
    return Error(Quoted(token), " does not fit in 64 bits");
  PAGESIM_RETURN_IF_ERROR(CheckNotRounded(token));
  if (base == 16) return Error(Quoted(token), " is not a hexadecimal number");
  if (base != 10)
    return Error(Quoted(token), " is not a number in base ", base);
  if (ParseInBase(token, 2).ok())
    return Error(Quoted(token), " is binary, which needs --radix 2");
  return Error(Quoted(token), " is not a whole number",
               std::ranges::all_of(token, IsHexDigit)
                   ? " (hexadecimal needs 0x or --radix 16)"
                   : "");
}

}  // namespace

absl::string_view Tidied(absl::string_view line, std::string& scratch) {
  if (!std::ranges::all_of(line, IsAscii)) {
    // No-break, figure, thin, narrow and zero-width spaces, and the byte-order
    // mark that joining two files leaves in the middle.
    scratch = absl::StrReplaceAll(line, {{"\u00a0", " "},
                                         {"\u2007", " "},
                                         {"\u2009", " "},
                                         {"\u202f", " "},
                                         {"\u200b", ""},
                                         {"\ufeff", ""}});
    // In Windows' code pages a no-break space is one byte, which in UTF-8
    // cannot follow ASCII.
    for (size_t i = 0; i < scratch.size(); ++i) {
      if (scratch[i] == '\xa0' && (i == 0 || IsAscii(scratch[i - 1])))
        scratch[i] = ' ';
    }
    line = scratch;
  }
  // Tabs stay: they may stand for a table's empty cells.
  while (!line.empty() && line.front() == ' ') line.remove_prefix(1);
  while (!line.empty() && line.back() == ' ') line.remove_suffix(1);
  return line;
}

absl::string_view WithoutComment(absl::string_view line) {
  return absl::StripAsciiWhitespace(line.substr(0, line.find('#')));
}

absl::string_view NextToken(absl::string_view& rest) {
  const char* begin = std::find_if_not(rest.data(), EndOf(rest), IsSeparator);
  const char* end = std::find_if(begin, EndOf(rest), IsSeparator);
  rest.remove_prefix(static_cast<size_t>(end - rest.data()));
  return {begin, static_cast<size_t>(end - begin)};
}

bool StartsLikeNumber(absl::string_view token) {
  const char* const first =
      std::find_if(token.data(), EndOf(token),
                   [](char c) { return c != '+' && c != '-' && c != '.'; });
  return first != EndOf(token) && IsDigit(*first);
}

bool IsNumeric(absl::string_view token) {
  return StartsLikeNumber(token) &&
         (token.find_first_not_of("0123456789+-., ") ==
              absl::string_view::npos ||
          ParseNumber(token).ok() || !CheckNotRounded(token).ok());
}

bool IsDecimal(absl::string_view token) {
  return !token.empty() && std::ranges::all_of(token, IsDigit);
}

bool IsZeroPadded(absl::string_view token) {
  return token.size() >= 8 && token[0] == '0' && IsHexDigit(token[1]);
}

bool LooksLikeTitle(absl::string_view line) {
  const absl::string_view first = NextToken(line);
  if (ResemblesNumber(first)) return false;
  size_t words = 1;
  size_t numbers = 0;
  for (auto token = NextToken(line); !token.empty(); token = NextToken(line)) {
    ++(ResemblesNumber(token) ? numbers : words);
  }
  // One letter and a number is a record with the wrong letter.
  return numbers == 0 || (first.size() > 1 && numbers <= words);
}

absl::Status CheckNotRounded(absl::string_view token) {
  if (token.find('+') == absl::string_view::npos) return absl::OkStatus();
  const size_t exponent = token.find_first_not_of("0123456789.,");
  if (exponent == 0 || exponent == absl::string_view::npos ||
      !absl::StartsWithIgnoreCase(token.substr(exponent), "e+")) {
    return absl::OkStatus();
  }
  return Error(Quoted(token),
               " was rounded by a spreadsheet, and its last digits are lost; "
               "export the column as text");
}

absl::StatusOr<uint64_t> ParseNumber(absl::string_view token) {
  return ParseInBase(token, 10);
}
absl::StatusOr<uint64_t> ParseHex(absl::string_view token) {
  return ParseInBase(token, 16);
}

absl::StatusOr<uint64_t> ParseInRadix(absl::string_view token, int radix) {
  return ParseInBase(token, radix == 0 ? 10 : radix);
}

bool IsLetter(absl::string_view token, absl::string_view letters) {
  return token.size() == 1 &&
         absl::StrContains(letters,
                           absl::ascii_tolower(static_cast<uint8_t>(token[0])));
}

absl::Status Expected(absl::string_view shape, absl::string_view line) {
  return Error("expected ", shape, ", not ", Quoted(line));
}

std::string PlainName(absl::string_view token) {
  const bool is_number = StartsLikeNumber(token) && ParseNumber(token).ok();
  return is_number ? absl::StrCat(*ParseNumber(token)) : std::string(token);
}

}  // namespace pagesim
