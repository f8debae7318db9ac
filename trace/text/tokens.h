// The careful way through a line of text: tolerant of how people save files,
// and exact about what is wrong.

#ifndef PAGESIM_TRACE_TEXT_TOKENS_H_
#define PAGESIM_TRACE_TEXT_TOKENS_H_

#include <array>
#include <cstdint>
#include <string>

#include "absl/status/statusor.h"
#include "absl/strings/string_view.h"

namespace pagesim {

// A line without the spaces around it, and with the unusual spaces of slides
// and web pages made plain. The result may lie in `scratch`.
absl::string_view Tidied(absl::string_view line, std::string& scratch);

// A tidied line without its `#` comment.
absl::string_view WithoutComment(absl::string_view line);

// Takes the next token off `rest`; empty if there is none. Spaces, commas,
// semicolons, quotes and brackets all separate.
absl::string_view NextToken(absl::string_view& rest);

// A line's first tokens. Those that it lacks are empty.
template <size_t N>
std::array<absl::string_view, N> FirstTokens(absl::string_view line) {
  std::array<absl::string_view, N> tokens;
  for (absl::string_view& token : tokens) token = NextToken(line);
  return tokens;
}

// Whether a token starts as a number does, valid or not.
bool StartsLikeNumber(absl::string_view token);

// Whether it is a number throughout, though perhaps not a whole one.
bool IsNumeric(absl::string_view token);

// Whether it is nothing but decimal digits.
bool IsDecimal(absl::string_view token);
// Whether it is a long number with zeros in front, as tracers print hex.
bool IsZeroPadded(absl::string_view token);
// Whether a line is mostly words, rather than a damaged record.
bool LooksLikeTitle(absl::string_view line);

// The error for a number like 1.23E+15, whose low digits are gone.
absl::Status CheckNotRounded(absl::string_view token);

// Decimal, or hex after 0x.
absl::StatusOr<uint64_t> ParseNumber(absl::string_view token);
// Hex, with or without 0x.
absl::StatusOr<uint64_t> ParseHex(absl::string_view token);

// In that radix, or in decimal if it is 0. After 0x it is always hex.
absl::StatusOr<uint64_t> ParseInRadix(absl::string_view token, int radix);

// Whether a token is one of the lower-case `letters`, in either case.
bool IsLetter(absl::string_view token, absl::string_view letters);

// The error for a line that does not have the format's shape.
absl::Status Expected(absl::string_view shape, absl::string_view line);

// A page's name, with a number in decimal. So 0x10 and 16 are one page.
std::string PlainName(absl::string_view token);

}  // namespace pagesim

#endif  // PAGESIM_TRACE_TEXT_TOKENS_H_
