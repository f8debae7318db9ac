#include "base/quantity.h"

#include <algorithm>
#include <array>
#include <optional>

#include "absl/numeric/int128.h"
#include "absl/strings/ascii.h"
#include "absl/strings/numbers.h"
#include "absl/strings/str_format.h"
#include "absl/strings/str_replace.h"
#include "absl/strings/strip.h"
#include "base/status.h"
#include "base/text.h"

namespace pagesim {
namespace {

struct NumberAndUnit {
  std::string number;
  std::string unit;  // In lower case.
};

// Blanks may stand round the number, but not in it: "3 4" is not 34.
NumberAndUnit SplitUnit(absl::string_view text) {
  const std::string plain = absl::AsciiStrToLower(
      absl::StrReplaceAll(absl::StripAsciiWhitespace(text), {{"_", ""}}));
  const size_t end =
      std::min(plain.find_first_not_of("0123456789."), plain.size());
  return {plain.substr(0, end),
          std::string(absl::StripLeadingAsciiWhitespace(plain.substr(end)))};
}

// A decimal such as "1.5" times `scale`, if that is a whole 64-bit number.
std::optional<uint64_t> Scaled(std::string number, uint64_t scale) {
  absl::uint128 divisor = 1;
  if (const size_t point = number.find('.'); point != std::string::npos) {
    number.erase(point, 1);
    if (number.size() - point > 19) return std::nullopt;
    for (size_t i = point; i < number.size(); ++i) divisor *= 10;
  }
  uint64_t digits = 0;
  if (!absl::SimpleAtoi(number, &digits)) return std::nullopt;
  const absl::uint128 product = absl::uint128{digits} * scale;
  if (product % divisor != 0 || product / divisor > UINT64_MAX)
    return std::nullopt;
  return absl::Uint128Low64(product / divisor);
}

std::optional<uint64_t> CountScale(absl::string_view unit) {
  unsigned zeros = 0;
  if (unit == "k") {
    zeros = 3;
  } else if (unit == "m") {
    zeros = 6;
  } else if (unit == "g") {
    zeros = 9;
  } else if (!unit.empty() && !(absl::ConsumePrefix(&unit, "e") &&
                                absl::SimpleAtoi(unit, &zeros) && zeros < 20)) {
    return std::nullopt;
  }
  uint64_t scale = 1;
  while (zeros-- > 0) scale *= 10;
  return scale;
}

// Three significant digits, in the largest unit that leaves a whole part.
template <size_t N>
std::string InBestUnit(double value, double step,
                       const std::array<const char*, N>& units) {
  size_t unit = 0;
  for (; value >= step && unit + 1 < N; ++unit) value /= step;
  return value >= 999.5 ? absl::StrFormat("%.0f %s", value, units[unit])
                        : absl::StrFormat("%.3g %s", value, units[unit]);
}

}  // namespace

absl::StatusOr<uint64_t> ParseCount(absl::string_view text, uint64_t least,
                                    uint64_t most) {
  const auto [number, unit] = SplitUnit(text);
  const std::optional<uint64_t> scale = CountScale(unit);
  const std::optional<uint64_t> count =
      scale ? Scaled(number, *scale) : std::nullopt;
  if (!count)
    return Error(Quoted(text), " is not a whole number from ",
                 WithCommas(least), " to ",
                 most == UINT64_MAX ? "2^64 - 1" : WithCommas(most));
  if (*count < least)
    return Error("must be at least ", WithCommas(least), ", not ", *count);
  if (*count > most)
    return Error("must be at most ", WithCommas(most), ", not ",
                 WithCommas(*count));
  return *count;
}

absl::StatusOr<uint64_t> ParseBytes(absl::string_view text) {
  const auto [number, unit] = SplitUnit(text);
  uint64_t scale = 1;
  for (const std::string prefix : {"", "k", "m", "g", "t"}) {
    if (unit == prefix || unit == prefix + "b" ||
        (!prefix.empty() && unit == prefix + "ib")) {
      if (const auto bytes = Scaled(number, scale)) return *bytes;
    }
    scale *= 1024;
  }
  return Error(Quoted(text), " is not a size such as 4096, 16KiB or 1GiB");
}

absl::StatusOr<double> ParseNanoseconds(absl::string_view text) {
  const auto [number, unit] = SplitUnit(text);
  if (double value = 0; absl::SimpleAtod(number, &value) && value < 1e12) {
    if (unit == "ns" || (unit.empty() && value == 0)) return value;
    if (unit == "us" || unit == "µs") return value * 1e3;
    if (unit == "ms") return value * 1e6;
    if (unit == "s") return value * 1e9;
  }
  return Error(Quoted(text), " is not a time such as 100ns, 25us or 8ms");
}

absl::StatusOr<double> ParseReal(absl::string_view text, double least,
                                 double most) {
  if (double value = 0;
      absl::SimpleAtod(text, &value) && value >= least && value <= most)
    return value;
  return Error(Quoted(text), " is not a number from ", least, " to ", most);
}

std::string FormatBytes(double bytes) {
  return InBestUnit(bytes, 1024,
                    std::array{"B", "KiB", "MiB", "GiB", "TiB", "PiB"});
}

std::string FormatNanoseconds(double nanoseconds) {
  return InBestUnit(nanoseconds, 1000, std::array{"ns", "us", "ms", "s"});
}

}  // namespace pagesim
