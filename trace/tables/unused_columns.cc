#include "trace/tables/unused_columns.h"

#include <algorithm>
#include <bit>
#include <numeric>

#include "absl/strings/str_cat.h"
#include "trace/text/tokens.h"

namespace pagesim {
namespace {

// A processor's accesses are small powers of two. A disk's are whole sectors,
// or are counted in sectors and are whole pages.
bool LookLikeSizes(const absl::flat_hash_set<std::string>& values) {
  uint64_t most = 0;
  uint64_t divisor = 0;
  bool are_powers = true;
  for (const std::string& value : values) {
    if (!IsDecimal(value)) return false;
    const uint64_t size = ParseNumber(value).value_or(UINT64_MAX);
    most = std::max(most, size);
    divisor = std::gcd(divisor, size);
    are_powers &= std::has_single_bit(size);
  }
  return most >= 4 &&
         ((are_powers && most <= 64) || (divisor % 8 == 0 && most <= 4096) ||
          (divisor % 512 == 0 && most <= uint64_t{4} << 20));
}

// What such a column holds, or null if it needs no note.
const char* ContentsToMention(Role role, bool is_named, const Layout& layout) {
  // Beside a column of processes, one of disks still tells pages apart.
  if (layout.column(role) && !(role == Role::kProcess && is_named))
    return nullptr;
  switch (role) {
    case Role::kSize:
      return "sizes";
    case Role::kOperation:
      return "reads and writes";
    case Role::kProcess:
      return "processes or disks";
    case Role::kRepeats:
      return "repeat counts";
    default:
      return nullptr;
  }
}

}  // namespace

UnusedColumns::UnusedColumns(const Table& table, const Layout& layout)
    : table_(table), layout_(layout) {
  constexpr size_t kMostColumns = 64;
  for (size_t place = 0; place < std::min(table.widest(), kMostColumns);
       ++place) {
    if (std::ranges::count(layout.columns, std::optional(place)) == 0)
      columns_.push_back({place, table.HintOf(place).is_known});
  }
}

void UnusedColumns::Column::Add(absl::string_view cell) {
  constexpr size_t kMostProcesses = 200;
  last.assign(cell.data(), cell.size());
  recurs |= !values.insert(last).second;
  is_settled = values.size() > kMostProcesses;
}

std::optional<Role> UnusedColumns::ApparentRole(const Column& column) const {
  const NameHint hint = table_.HintOf(column.place);
  const auto& values = column.values;
  if (hint.is_known || values.empty()) return hint.role;
  const OperationWords usual;
  if (!std::ranges::all_of(values, IsDecimal) &&
      std::ranges::all_of(values, [&](const std::string& word) {
        return usual.Of(word) != Operation::kUnknown;
      }))
    return Role::kOperation;
  if (LookLikeSizes(values)) return Role::kSize;
  const auto is_fraction = [](const std::string& value) {
    return IsNumeric(value) && !ParseNumber(value).ok();
  };
  if (column.is_settled || values.size() < 2 || values.size() > rows_ / 2 + 1 ||
      (values.size() > 32 && !column.recurs) ||
      std::ranges::any_of(values, is_fraction))
    return std::nullopt;
  return Role::kProcess;
}

void UnusedColumns::Note(const ReadOptions& options) const {
  for (const Column& column : columns_) {
    const std::optional<Role> role = ApparentRole(column);
    const char* const contents =
        role ? ContentsToMention(*role, table_.HintOf(column.place).is_known,
                                 layout_)
             : nullptr;
    if (contents == nullptr) continue;
    options.note(absl::StrCat(
        "column ", table_.NameOf(column.place), " was not used; if it holds ",
        contents, ", add ", kColumnFlags[Index(*role)], " ",
        table_.AsFlagValue(column.place),
        role == Role::kSize && layout_.column(Role::kPage)
            ? ", with --address-column or run's --cost-model"
            : ""));
  }
}

}  // namespace pagesim
