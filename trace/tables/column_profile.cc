#include "trace/tables/column_profile.h"

#include <algorithm>
#include <bit>
#include <numeric>

#include "absl/strings/strip.h"
#include "trace/tables/operation_words.h"
#include "trace/text/tokens.h"

namespace pagesim {
namespace {

ColumnProfile::Kind KindOf(absl::string_view cell) {
  using enum ColumnProfile::Kind;
  if (ParseNumber(cell).ok()) return IsDecimal(cell) ? kDecimal : kPrefixedHex;
  if (ParseHex(cell).ok()) return kBareHex;
  // A hash may be signed, or too long for a number.
  return IsNumeric(cell) && !IsDecimal(absl::StripPrefix(cell, "-")) ? kReal
                                                                     : kWords;
}

}  // namespace

ColumnProfile::ColumnProfile(const Table& table, size_t column)
    : hint(table.HintOf(column)) {
  for (const Table::Row& row : table.data()) {
    if (column >= row.size() || row[0].starts_with('#')) continue;
    values.push_back(row[column]);
    kind = std::max(kind, KindOf(row[column]));
    is_zero_padded |= IsZeroPadded(row[column]);
  }
  cells = values.size();
  const auto has_digit = [](const std::string& value) {
    return value.find_first_of("0123456789") != std::string::npos;
  };
  if (kind == Kind::kBareHex && std::ranges::none_of(values, has_digit))
    kind = Kind::kWords;
  std::vector<uint64_t> numbers;
  for (size_t at = 0; is_whole_number() && at < cells; ++at) {
    const uint64_t number = numbers.emplace_back(
        ParseInRadix(values[at], kind == Kind::kBareHex ? 16 : 10).value_or(0));
    most = std::max(most, number);
    common_divisor = std::gcd(common_divisor, number);
    are_powers_of_two &= std::has_single_bit(number);
  }
  std::ranges::sort(values);
  values.erase(std::unique(values.begin(), values.end()), values.end());
  rises =
      numbers.size() > 2 && !is_constant() && std::ranges::is_sorted(numbers);
}

bool ColumnProfile::LooksLikeOperations() const {
  static const auto& usual = *new OperationWords;
  return kind != Kind::kDecimal &&
         std::ranges::all_of(values, [&](const std::string& word) {
           return usual.Of(word) != Operation::kUnknown;
         });
}

// A processor's accesses are small powers of two, and a disk's are whole
// sectors.
bool ColumnProfile::LooksLikeSizes() const {
  constexpr uint64_t kLargestRequest = uint64_t{4} << 20;
  return kind == Kind::kDecimal &&
         ((are_powers_of_two && most >= 4 && most <= 64) ||
          (most > 0 && common_divisor % 512 == 0 && most <= kLargestRequest));
}

// Whole pages are 8 sectors.
bool ColumnProfile::LooksLikeSectorCounts() const {
  return kind == Kind::kDecimal && common_divisor % 8 == 0 && most > 0 &&
         most <= 4096 && !LooksLikeSizes();
}

bool ColumnProfile::LooksLikeProcesses() const {
  constexpr size_t kManyProcesses = 32;
  return (kind == Kind::kDecimal || kind == Kind::kWords) &&
         values.size() >= 2 &&
         values.size() <= std::min(kManyProcesses, cells / 2 + 1) &&
         !LooksLikeOperations() && !LooksLikeSizes() &&
         !LooksLikeSectorCounts();
}

}  // namespace pagesim
