#ifndef PAGESIM_TRACE_TABLES_COLUMN_PROFILE_H_
#define PAGESIM_TRACE_TABLES_COLUMN_PROFILE_H_

#include <cstdint>
#include <string>
#include <vector>

#include "trace/tables/table.h"

namespace pagesim {

// What a column's name and its first cells suggest.
struct ColumnProfile {
  enum class Kind : uint8_t { kDecimal, kPrefixedHex, kBareHex, kReal, kWords };

  ColumnProfile(const Table& table, size_t column);

  bool is_whole_number() const { return kind <= Kind::kBareHex; }
  bool is_constant() const { return values.size() == 1; }

  // These go by the cells alone.
  bool LooksLikeOperations() const;
  bool LooksLikeSizes() const;
  bool LooksLikeSectorCounts() const;
  bool LooksLikeProcesses() const;

  NameHint hint;
  Kind kind = Kind::kDecimal;
  size_t cells = 0;
  std::vector<std::string> values;  // Distinct.
  bool is_zero_padded = false;
  // These are of whole numbers.
  uint64_t most = 0;
  uint64_t common_divisor = 0;
  bool are_powers_of_two = true;
  bool rises = false;  // It never falls, and is not constant.
};

}  // namespace pagesim

#endif  // PAGESIM_TRACE_TABLES_COLUMN_PROFILE_H_
