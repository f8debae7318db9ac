// Numbers without a loop over their digits, for the readers' quick paths. Each
// function may read 16 bytes from the start of `digits`, so the text must lie
// in an Input. Each returns false for anything but plain digits.

#ifndef PAGESIM_TRACE_TEXT_QUICK_NUMBERS_H_
#define PAGESIM_TRACE_TEXT_QUICK_NUMBERS_H_

#include <bit>
#include <cstdint>

#include "absl/strings/string_view.h"
#include "base/bytes.h"

namespace pagesim {

// The part of `line` in [from, to), with none of substr's tests.
inline absl::string_view Slice(absl::string_view line, size_t from, size_t to) {
  return {line.data() + from, to - from};
}

// One to sixteen hex digits, in either case.
inline bool QuickHex(absl::string_view digits, uint64_t& value) {
  // Vectors of 16 bytes are in the baseline of both x86-64 and arm64.
  using Bytes = uint8_t __attribute__((vector_size(16)));

  using Pairs = uint16_t __attribute__((vector_size(16)));
  using Packed = uint8_t __attribute__((vector_size(8)));
  if (digits.size() - 1 >= 16) return false;
  const auto text = LoadBytes<Bytes>(digits.data());
  const auto is_digit = std::bit_cast<Bytes>(text - '0' <= 9);
  const auto is_letter = std::bit_cast<Bytes>((text | 0x20) - 'a' <= 5);
  const Bytes nibbles = (text + (is_letter & 9)) & 0x0f;
  // Each 16-bit lane's two nibbles become one byte, the first on top.
  const auto pack = [](Bytes bytes) {
    const auto pairs = std::bit_cast<Pairs>(bytes);
    return __builtin_bswap64(std::bit_cast<uint64_t>(
        __builtin_convertvector((pairs << 4 | pairs >> 8) & 0xff, Packed)));
  };
  const size_t unused_bits = 64 - 4 * digits.size();
  value = pack(nibbles) >> unused_bits;
  return pack(~(is_digit | is_letter) & 1) >> unused_bits == 0;
}

// One to eight decimal digits.
inline bool QuickShortDecimal(absl::string_view digits, uint64_t& value) {
  constexpr uint64_t kEachByte = 0x0101010101010101;
  // The shift drops what follows the digits, and gives them leading zeros.
  uint64_t lanes = (LoadBytes<uint64_t>(digits.data()) ^ '0' * kEachByte)
                   << (64 - 8 * digits.size());
  const bool all_digits =
      ((lanes | (lanes + 6 * kEachByte)) & 0xf0 * kEachByte) == 0;
  lanes = (lanes * (10 << 8 | 1)) >> 8 & 0x00ff00ff00ff00ff;
  lanes = (lanes * (100 << 16 | 1)) >> 16 & 0x0000ffff0000ffff;
  value = (lanes * (uint64_t{10000} << 32 | 1)) >> 32;
  return all_digits;
}

// Any decimal number below 2^64.
[[gnu::always_inline]] inline bool QuickDecimal(absl::string_view digits,
                                                uint64_t& value) {
  if (digits.size() - 1 < 8) [[likely]]
    return QuickShortDecimal(digits, value);
  if (digits.empty()) return false;
  size_t at = (digits.size() - 1) % 8 + 1;
  if (!QuickShortDecimal(Slice(digits, 0, at), value)) return false;
  for (uint64_t eight = 0; at < digits.size(); at += 8) {
    if (!QuickShortDecimal(Slice(digits, at, at + 8), eight) ||
        __builtin_mul_overflow(value, uint64_t{100'000'000}, &value) ||
        __builtin_add_overflow(value, eight, &value)) {
      return false;
    }
  }
  return true;
}

// Hex after 0x.
inline bool QuickPrefixedHex(absl::string_view text, uint64_t& value) {
  return text.size() > 2 && text[0] == '0' && text[1] == 'x' &&
         QuickHex(Slice(text, 2, text.size()), value);
}

// Decimal, or hex after 0x.
inline bool QuickNumber(absl::string_view text, uint64_t& value) {
  return QuickDecimal(text, value) || QuickPrefixedHex(text, value);
}

// As ParseInRadix.
inline bool QuickInRadix(absl::string_view text, int radix, uint64_t& value) {
  if (radix == 16)
    return QuickHex(text, value) || QuickPrefixedHex(text, value);
  return (radix == 0 || radix == 10) && QuickNumber(text, value);
}

}  // namespace pagesim

#endif  // PAGESIM_TRACE_TEXT_QUICK_NUMBERS_H_
