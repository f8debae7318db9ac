#include "trace/tables/layout.h"

#include <algorithm>

#include "absl/strings/match.h"
#include "absl/strings/numbers.h"
#include "absl/strings/str_join.h"
#include "base/status.h"
#include "base/text.h"
#include "trace/text/tokens.h"

namespace pagesim {
namespace {

absl::StatusOr<size_t> FindColumn(const Table& table, const std::string& name) {
  if (size_t number = 0; absl::SimpleAtoi(name, &number)) {
    if (number >= 1 && number <= table.widest()) return number - 1;
    return Error("there is no column ", number, "; they count from 1 to ",
                 table.widest());
  }
  const Table::Row& header = table.header();
  if (header.empty())
    return Error("no header names a column ", Quoted(name),
                 "; give its number, from 1");
  const auto matches = [&](const std::string& cell) {
    return absl::EqualsIgnoreCase(cell, name);
  };
  const auto count = std::ranges::count_if(header, matches);
  if (count == 0) return UnknownName("column", name, header);
  if (count > 1)
    return Error("several columns are named ", Quoted(name),
                 "; give its number, from 1");
  return static_cast<size_t>(std::ranges::find_if(header, matches) -
                             header.begin());
}

absl::Status ChooseByNames(const Table& table, Layout& layout) {
  std::array<size_t, kRoles> matches{};
  for (size_t column = 0; column < table.header().size(); ++column) {
    const NameHint hint = table.HintOf(column);
    if (!hint.is_binding) continue;
    const std::optional<Role> role = hint.role;
    ++matches[Index(*role)];
    if (!layout.column(*role)) layout.columns[Index(*role)] = column;
  }
  const size_t keys =
      matches[Index(Role::kPage)] + matches[Index(Role::kAddress)];
  if (keys == 0 && table.width() == 1) {
    layout.columns[Index(Role::kPage)] = 0;
  } else if (keys != 1 || std::ranges::max(matches) > 1) {
    return Error(
        "say which column holds the pages, with --column or --address-column");
  }
  return absl::OkStatus();
}

void DescribeChoice(const Table& table, const Layout& layout,
                    const ReadOptions& options) {
  static constexpr std::array kContents = {"pages",      "addresses",  "sizes",
                                           "operations", "processes",  "costs",
                                           "repeats",    "predictions"};
  std::vector<std::string> parts;
  for (size_t role = 0; role < kContents.size(); ++role) {
    const std::optional<size_t> column = layout.columns[role];
    if (!column) continue;
    const char* contents =
        role == Index(Role::kPage) && layout.keys_are_text    ? "text keys"
        : role == Index(Role::kAddress) && layout.radix == 16 ? "hex addresses"
                                                              : kContents[role];
    parts.push_back(
        absl::StrCat(contents, " from column ", table.NameOf(*column)));
  }
  options.note(absl::StrCat(absl::StrJoin(parts, ", "),
                            table.header().empty() ? "; no header" : ""));
}

// Beside a column of keys, a size is that of the object.
absl::Status ChooseObjectSizes(const Table& table, const ReadOptions& options,
                               Layout& layout) {
  std::optional<size_t>& sizes = layout.columns[Index(Role::kSize)];
  if (!options.on_weight) {
    sizes.reset();
    return options.columns.size.empty()
               ? absl::OkStatus()
               : Error(
                     "--size-column needs --address-column, or run's "
                     "--cost-model");
  }
  for (size_t column = 0; column < table.header().size() && !sizes; ++column) {
    const NameHint hint = table.HintOf(column);
    if (hint.is_binding && hint.role == Role::kSize) sizes = column;
  }
  return absl::OkStatus();
}

bool IsBareHex(absl::string_view cell) {
  return !ParseNumber(cell).ok() && ParseHex(cell).ok();
}

absl::Status ChooseUnitsAndWords(const Reading& reading, Layout& layout) {
  if (reading.address_unit != 1 && !layout.column(Role::kAddress))
    return Error("--address-unit needs --address-column");
  if (reading.size_unit != 1 && !layout.column(Role::kSize))
    return Error("--size-unit needs --size-column");
  layout.address_unit = reading.address_unit;
  layout.size_unit = reading.size_unit;
  if (reading.read_words.empty() && reading.write_words.empty())
    return absl::OkStatus();
  if (!layout.column(Role::kOperation))
    return Error("--read-ops and --write-ops need --op-column");
  layout.operations = OperationWords(reading.read_words, reading.write_words);
  for (const std::string& word : reading.read_words) {
    if (layout.operations.Of(word) != Operation::kRead)
      return Error(Quoted(word), " is in both --read-ops and --write-ops");
  }
  return absl::OkStatus();
}

}  // namespace

absl::StatusOr<Layout> Layout::Of(const Table& table,
                                  const ReadOptions& options) {
  Layout layout(table);
  if (options.radix != 0) layout.radix = options.radix;
  const auto flags = options.columns.All();
  for (size_t role = 0; role < flags.size(); ++role) {
    if (flags[role]->empty()) continue;
    PAGESIM_ASSIGN_OR_RETURN(layout.columns[role],
                             FindColumn(table, *flags[role]));
  }
  if (layout.column(Role::kPage) && layout.column(Role::kAddress))
    return Error("give --column or --address-column, not both");
  if (!layout.column(Role::kPage) && !layout.column(Role::kAddress))
    PAGESIM_RETURN_IF_ERROR(ChooseByNames(table, layout));

  if (const auto page = layout.column(Role::kPage)) {
    PAGESIM_RETURN_IF_ERROR(ChooseObjectSizes(table, options, layout));
    // A few bad cells among numbers are errors, not a reason to read text.
    const bool is_called_name =
        *page < table.header().size() &&
        absl::EqualsIgnoreCase(table.header()[*page], "name");
    layout.keys_are_text =
        options.text_keys ||
        (options.radix == 0 &&
         (is_called_name || table.Share(*page, IsNumeric) < 0.5));
  }
  if (const auto address = layout.column(Role::kAddress)) {
    if (options.text_keys) return Error("--text-keys needs --column");
    if (options.radix == 0 && table.Share(*address, IsBareHex) > 0.5)
      layout.radix = 16;
  }
  PAGESIM_RETURN_IF_ERROR(ChooseUnitsAndWords(options, layout));
  if (const auto address = layout.column(Role::kAddress);
      address && layout.radix == 10 && options.radix == 0 &&
      table.Share(*address, IsZeroPadded) > 0)
    options.note(
        "the addresses have zeros in front, and were read as decimal; if "
        "they are hexadecimal, add --radix 16");
  DescribeChoice(table, layout, options);
  return layout;
}

}  // namespace pagesim
