// Tables with a delimiter. trace/csv/ works out their shape; this reads and
// writes the rows.

#include <algorithm>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/str_join.h"
#include "absl/strings/strip.h"
#include "base/quantity.h"
#include "base/text.h"
#include "trace/csv/layout.h"
#include "trace/csv/likeness.h"
#include "trace/csv/row_splitter.h"
#include "trace/format.h"
#include "trace/text/lines.h"

namespace pagesim {
namespace {

// With SCSI's operation codes, which block traces use.
absl::StatusOr<bool> IsWrite(absl::string_view operation) {
  const auto is = [&](absl::string_view word) {
    return absl::EqualsIgnoreCase(operation, word);
  };
  for (const char* word : {"r", "l", "i", "0", "read", "load", "fetch", "get",
                           "gets", "false", "28"}) {
    if (is(word)) return false;
  }
  for (const char* word : {"w", "s", "m", "1", "write", "store", "modify",
                           "set", "put", "true", "2a"}) {
    if (is(word)) return true;
  }
  return Error(Quoted(operation),
               " is neither a read (R, L, read, get, 0) nor a write (W, S, "
               "write, set, 1)");
}

class RowReader {
 public:
  RowReader(const Table& table, const Layout& layout, Emitter& out)
      : table_(table),
        layout_(layout),
        out_(out),
        splitter_(table.delimiter()) {}

  absl::Status Take(absl::string_view line, uint64_t number) {
    if (!splitter_.is_in_quotes()) {
      row_line_ = number;
      if (IsQuotedComment(line)) return TakeRow(std::array{line});
    }
    PAGESIM_ASSIGN_OR_RETURN(const bool is_whole, splitter_.Take(line));
    return is_whole && FilledWidth(splitter_.cells()) > 0
               ? TakeRow(splitter_.cells())
               : absl::OkStatus();
  }

  absl::Status Finish() const {
    return splitter_.is_in_quotes()
               ? Error("line ", row_line_, ": a quote is never closed")
               : absl::OkStatus();
  }

 private:
  using Cells = std::span<const absl::string_view>;

  absl::Status TakeRow(Cells cells) {
    if (rows_ < table_.preamble().size()) {
      const bool is_header =
          ++rows_ == table_.preamble().size() && !table_.header().empty();
      if (!is_header && !absl::StartsWith(cells[0], "#")) {
        out_.options().note(absl::StrCat(
            "line ", row_line_, ": skipped the title ", Quoted(cells[0])));
      }
      return absl::OkStatus();
    }
    // Cells that have shifted would put another column's numbers in our hands.
    if (cells.size() < table_.width() || FilledWidth(cells) > table_.widest()) {
      if (absl::StartsWith(cells[0], "#")) return absl::OkStatus();
      return Error("the row has ", Counted(cells.size(), "cell"),
                   ", and the table ", table_.width());
    }
    return Emit(cells);
  }

  absl::Status Emit(Cells cells) {
    for (const std::optional<size_t> column : layout_.columns) {
      if (column && (*column >= cells.size() || cells[*column].empty()))
        return Error("column ", *column + 1, " is empty");
    }
    if (out_.options().on_weight) PAGESIM_RETURN_IF_ERROR(Weigh(cells));
    bool is_write = false;
    if (const auto column = layout_.column(Role::kOperation)) {
      PAGESIM_ASSIGN_OR_RETURN(is_write, IsWrite(cells[*column]));
    }
    const auto process_column = layout_.column(Role::kProcess);
    if (process_column)
      PAGESIM_RETURN_IF_ERROR(CheckNotRounded(cells[*process_column]));
    const ProcessId process =
        process_column ? out_.Process(cells[*process_column]) : ProcessId{};
    if (const auto column = layout_.column(Role::kPage))
      return EmitKey(cells[*column], is_write, process);

    const absl::string_view text = cells[*layout_.column(Role::kAddress)];
    PAGESIM_ASSIGN_OR_RETURN(
        const uint64_t address,
        layout_.addresses_are_bare_hex ? ParseHex(text) : ParseNumber(text));
    const auto size_column = layout_.column(Role::kSize);
    PAGESIM_ASSIGN_OR_RETURN(
        const uint64_t size,
        ParseNumber(size_column ? cells[*size_column] : "1"));
    return out_.AddBytes(address, size, is_write, process);
  }

  absl::Status Weigh(Cells cells) {
    Weight weight;
    if (const auto column = layout_.column(Role::kSize);
        column && layout_.column(Role::kPage)) {
      // Data frames write whole numbers so.
      PAGESIM_ASSIGN_OR_RETURN(
          weight.size,
          At("the size", ParseNumber(absl::StripSuffix(cells[*column], ".0"))));
      if (weight.size > Weight::kMostSize)
        return Error("the size is above the limit of 1 PiB");
    }
    if (const auto column = layout_.column(Role::kCost)) {
      // Only a table with semicolons writes decimal commas. Elsewhere one may
      // group thousands.
      std::string cost(cells[*column]);
      if (table_.delimiter() == ';') std::ranges::replace(cost, ',', '.');
      PAGESIM_ASSIGN_OR_RETURN(
          weight.cost, At("the cost", ParseReal(cost, 0, Weight::kMostCost)));
    }
    out_.Weigh(weight);
    return absl::OkStatus();
  }

  absl::Status EmitKey(absl::string_view key, bool is_write,
                       ProcessId process) {
    if (!out_.options().text_keys)
      PAGESIM_RETURN_IF_ERROR(CheckNotRounded(key));
    if (layout_.keys_are_text) return out_.AddName(key, is_write, process);
    const absl::StatusOr<uint64_t> page = ParseNumber(key);
    if (!page.ok())
      return Error(page.status().message(),
                   "; if keys are text, say --text-keys");
    return out_.AddPage(*page, is_write, process);
  }

  const Table& table_;
  const Layout& layout_;
  Emitter& out_;
  RowSplitter splitter_;
  size_t rows_ = 0;
  uint64_t row_line_ = 0;  // Where the row began.
};

absl::Status Read(Input& input, Emitter& out) {
  PAGESIM_ASSIGN_OR_RETURN(const Sample sample, Sample::Of(input));
  if (sample.lines.empty() && sample.is_whole) return absl::OkStatus();
  const Table table(sample, out.options().columns);
  const absl::StatusOr<Layout> layout = Layout::Of(table, out.options());
  if (!layout.ok()) return At("line 1", layout.status());
  if (layout->column(Role::kAddress)) out.UsesAddresses();
  RowReader reader(table, *layout, out);
  PAGESIM_RETURN_IF_ERROR(ForEachLine(
      input, out, [](absl::string_view line) { return line.empty(); },
      [&](absl::string_view line, uint64_t number) {
        return reader.Take(line, number);
      }));
  return reader.Finish();
}

class Writer final : public TraceWriter {
 public:
  Writer(const TraceLabels& labels, ByteSink& sink)
      : labels_(labels), sink_(sink) {
    text_ = absl::StrCat(labels.page_names.empty() ? "page" : "name", ",op",
                         labels.process_names.empty() ? "\n" : ",pid\n");
  }

  absl::Status Consume(std::span<const Access> accesses) override {
    for (const Access& access : accesses) {
      if (labels_.page_names.empty()) {
        absl::StrAppend(&text_, Number(access.page));
      } else {
        text_ += CsvCell(labels_.page_names[Number(access.page)]);
      }
      text_ += access.is_write ? ",W" : ",R";
      if (!labels_.process_names.empty())
        absl::StrAppend(&text_, ",",
                        CsvCell(labels_.process_names[Index(access.process)]));
      text_ += '\n';
    }
    absl::Status status = sink_.Write(text_);
    text_.clear();
    return status;
  }

 private:
  const TraceLabels& labels_;
  ByteSink& sink_;
  std::string text_;
};

}  // namespace

extern const Format kCsvFormat = {
    .name = "csv",
    .has_sizes = true,
    .has_process_column = true,
    .has_columns = true,
    .extras = "the columns that were not read",
    .likeness = CsvLikeness,
    .read = Read,
    .make_writer = MakeWriterOf<Writer>,
    .holds = {.unit = Unit::kPages, .labels = true},
};

}  // namespace pagesim
