#include "trace/tables/unused_columns.h"

#include <algorithm>

#include "absl/strings/str_cat.h"
#include "trace/tables/column_profile.h"

namespace pagesim {
namespace {

std::optional<Role> ApparentRole(const ColumnProfile& profile) {
  if (profile.hint.is_known) return profile.hint.role;
  if (profile.LooksLikeOperations()) return Role::kOperation;
  if (profile.LooksLikeSizes() || profile.LooksLikeSectorCounts())
    return Role::kSize;
  if (profile.LooksLikeProcesses() && !profile.rises) return Role::kProcess;
  return std::nullopt;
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

void NoteUnusedColumns(const Table& table, const Layout& layout,
                       const ReadOptions& options) {
  constexpr size_t kMostColumnsExamined = 64;
  for (size_t column = 0;
       column < std::min(table.widest(), kMostColumnsExamined); ++column) {
    const ColumnProfile profile(table, column);
    if (layout.column(Role::kAddress) == column && options.radix == 0 &&
        layout.radix == 10 && profile.is_zero_padded) {
      options.note(
          "the addresses have zeros in front, and were read as decimal; if "
          "they are hexadecimal, add --radix 16");
    }
    if (std::ranges::count(layout.columns, std::optional(column)) > 0) continue;
    const std::optional<Role> role = ApparentRole(profile);
    const char* const contents =
        role ? ContentsToMention(*role, profile.hint.is_known, layout)
             : nullptr;
    if (contents == nullptr) continue;
    options.note(
        absl::StrCat("column ", table.NameOf(column),
                     " was not used; if it holds ", contents, ", add ",
                     kColumnFlags[Index(*role)], " ", table.AsFlagValue(column),
                     role == Role::kSize && layout.column(Role::kPage)
                         ? ", with --address-column or run's --cost-model"
                         : ""));
  }
}

}  // namespace pagesim
