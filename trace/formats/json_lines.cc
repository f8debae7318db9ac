// JSON Lines is a table whose columns are its keys.

#include <algorithm>
#include <string>
#include <vector>

#include "absl/strings/match.h"
#include "absl/strings/str_join.h"
#include "trace/format.h"
#include "trace/tables/json_row.h"
#include "trace/tables/row_emitter.h"
#include "trace/tables/unused_columns.h"
#include "trace/text/lines.h"

namespace pagesim {
namespace {
namespace json_lines {

constexpr Remark kWithoutPages = {"skipped ", "line",
                                  " with no page or address"};

std::string KeysInWords(std::span<const std::string> keys) {
  constexpr size_t kMostShown = 20;
  return "; the keys are " +
         Printable(absl::StrJoin(keys.first(std::min(keys.size(), kMostShown)),
                                 ", "));
}

// Its keys come first among those of `row`.
absl::StatusOr<Table> TableOf(const Sample& sample, const Columns& columns,
                              JsonRow& row) {
  std::vector<Table::Row> rows;
  absl::Status status;
  for (const std::string& line : sample.lines) {
    if (HoldsNoJson(line)) continue;
    // The sample may end within a long line, whose first keys still count.
    status.Update(row.Take(line));
    Table::Row& cells = rows.emplace_back(row.keys().size());
    for (size_t key = 0; key < cells.size(); ++key) {
      if (!row.ValuesOf(key).empty()) cells[key] = row.ValuesOf(key)[0];
    }
  }
  if (row.keys().empty())
    return status.ok() ? Error("no key has a value") : status;
  // A key that a flag names may yet come.
  for (const std::string* name : columns.All()) {
    const auto is_it = [&](const std::string& key) {
      return absl::EqualsIgnoreCase(key, *name);
    };
    if (sample.is_cut() && !name->empty() && !IsDecimal(*name) &&
        std::ranges::none_of(row.keys(), is_it))
      row.PlaceOf(*name);
  }
  return Table(row.keys(), std::move(rows));
}

class Reader {
 public:
  Reader(const Table& table, const Layout& layout, JsonRow& row, Emitter& out)
      : row_(row),
        out_(out),
        emitter_(layout, out),
        unused_(table, layout),
        cells_(table.width()),
        key_(layout.column(Role::kPage)
                 .value_or(layout.column(Role::kAddress).value_or(0))) {
    for (const std::optional<size_t>& column : layout.columns) {
      if (column && column != key_) others_.push_back(*column);
    }
  }

  size_t key() const { return key_; }
  const UnusedColumns& unused() const { return unused_; }

  // Another key that is used is no array, or has a value for each page.
  absl::Status Take(absl::string_view line) {
    if (HoldsNoJson(line)) return absl::OkStatus();
    PAGESIM_RETURN_IF_ERROR(row_.Take(line));
    const size_t pages = row_.ValuesOf(key_).size();
    if (pages == 0) {
      out_.tallies().Add(kWithoutPages);
      return absl::OkStatus();
    }
    for (size_t key = 0; key < cells_.size(); ++key)
      cells_[key] = row_.ValuesOf(key).empty() ? absl::string_view()
                                               : row_.ValuesOf(key)[0];
    unused_.Add(cells_);
    for (size_t member = 0; member < pages && !out_.done(); ++member) {
      cells_[key_] = row_.ValuesOf(key_)[member];
      for (const size_t other : others_) {
        const std::vector<std::string>& values = row_.ValuesOf(other);
        if (values.empty() || !row_.IsInArray(other)) continue;
        if (values.size() != pages)
          return Error(Quoted(row_.keys()[other]), " has ",
                       Counted(values.size(), "value"), ", and ",
                       Quoted(row_.keys()[key_]), " has ", pages);
        cells_[other] = values[member];
      }
      PAGESIM_RETURN_IF_ERROR(emitter_.Emit(cells_, /*lie_in_input=*/false));
    }
    return absl::OkStatus();
  }

 private:
  JsonRow& row_;
  Emitter& out_;
  RowEmitter emitter_;
  UnusedColumns unused_;
  std::vector<absl::string_view> cells_;
  size_t key_;  // Of the pages or addresses.
  std::vector<size_t> others_;
};

absl::Status Read(Input& input, Emitter& out) {
  const ReadOptions& options = out.options();
  PAGESIM_ASSIGN_OR_RETURN(const Sample sample, Sample::Of(input));
  JsonRow row;
  PAGESIM_ASSIGN_OR_RETURN(
      const Table table,
      At(options.FirstLine(), TableOf(sample, options.columns, row)));
  absl::StatusOr<Layout> layout = Layout::Of(table, options);
  if (!layout.ok())
    return Error(options.FirstLine(), ": ", layout.status().message(),
                 options.NeedsTable() ? "" : KeysInWords(row.keys()));
  layout->names = table.header();
  Reader reader(table, *layout, row, out);
  PAGESIM_RETURN_IF_ERROR(ForEachLine(
      input, out, [](absl::string_view /*line*/) { return false; },
      [&](const Line& line) { return reader.Take(line.text); }));
  if (out.empty()) {
    std::vector<std::string> others = row.keys();
    const std::string& sought = row.keys()[reader.key()];
    std::erase(others, sought);
    return Error("no line has a value for ", Quoted(sought),
                 KeysInWords(others));
  }
  reader.unused().Note(options);
  for (const std::string& key : std::span(row.keys()).subspan(table.width())) {
    if (HintOfName(key).role)
      options.note(absl::StrCat("the key ", Quoted(key),
                                " was not used, as the first lines lack it"));
  }
  return absl::OkStatus();
}

}  // namespace json_lines
}  // namespace

extern const Format kJsonLinesFormat = {
    .name = "jsonl",
    .takes = kAllFlags,
    .extras = "the keys that were not read",
    .flags_for_addresses = "--address-column",
    .fit =
        [](const Sample& sample, const ReadOptions&) {
          return StartsAsJson(sample) ? Fit::kEveryRecord : Fit::kNone;
        },
    .read = json_lines::Read,
};

}  // namespace pagesim
