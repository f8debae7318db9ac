#include "trace/tables/row_reader.h"

#include <algorithm>
#include <array>
#include <cfloat>
#include <string>

#include "absl/strings/match.h"
#include "absl/strings/str_join.h"
#include "absl/strings/strip.h"
#include "base/bytes.h"
#include "base/check.h"
#include "base/quantity.h"
#include "base/text.h"
#include "trace/limits.h"
#include "trace/tables/plain_rows.h"
#include "trace/tables/row_splitter.h"
#include "trace/text/lines.h"
#include "trace/text/quick_numbers.h"

namespace pagesim {
namespace {

constexpr Remark kSkippedRows = {"skipped ", "row",
                                 " with neither a read nor a write"};

// Data frames write whole numbers with ".0".
absl::string_view Digits(absl::string_view number) {
  return absl::StripSuffix(absl::StripAsciiWhitespace(number), ".0");
}

class RowReader {
 public:
  RowReader(const Layout& layout, Emitter& out)
      : layout_(layout),
        out_(out),
        splitter_(layout.delimiter),
        plain_splitter_(layout.delimiter) {
    PAGESIM_CHECK(!Has(Role::kHost) || *layout.column(Role::kHost) + 1 ==
                                           layout.column(Role::kProcess));
  }

  // If a plain row fails, Take then reports why.
  [[gnu::flatten]] bool TakePlain(absl::string_view line) {
    if (rows_ < layout_.rows_above_data || splitter_.is_in_quotes())
      return false;
    const Cells cells = plain_splitter_.Split(line);
    if (cells.empty() || cells.size() < layout_.fewest_cells ||
        cells.size() > layout_.most_cells || cells[0].empty())
      return false;
    cells_lie_in_input_ = true;
    absl::Status status = Emit(cells);
    if (status.ok()) return true;
    failure_ = std::move(status);
    return false;
  }

  absl::Status Take(const Line& line) {
    PAGESIM_RETURN_IF_ERROR(failure_);
    cells_lie_in_input_ = false;
    if (!splitter_.is_in_quotes()) {
      row_line_ = line.number;
      if (IsQuotedComment(line.text)) return TakeRow(std::array{line.text});
    }
    PAGESIM_ASSIGN_OR_RETURN(const bool is_whole, splitter_.Take(line.text));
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
    const bool is_comment = absl::StartsWith(cells[0], "#");
    if (rows_ < layout_.rows_above_data) {
      const bool is_header =
          ++rows_ == layout_.rows_above_data && layout_.has_header;
      if (!is_header && !is_comment) {
        out_.options().note(absl::StrCat(
            "line ", row_line_, ": skipped the title ", Quoted(cells[0])));
      }
      return absl::OkStatus();
    }
    const bool is_too_wide = FilledWidth(cells) > layout_.most_cells;
    if (cells.size() >= layout_.fewest_cells && !is_too_wide)
      return Emit(cells);
    if (is_comment) return absl::OkStatus();
    if (is_too_wide && layout_.keys_hold_delimiters)
      return EmitWithJoinedKey(cells.first(FilledWidth(cells)));
    // Cells that have shifted would put another column's numbers in our hands.
    return Error("the row has ", Counted(cells.size(), "cell"),
                 ", and the table ",
                 is_too_wide ? layout_.most_cells : layout_.fewest_cells);
  }

  absl::Status EmitWithJoinedKey(Cells cells) {
    const size_t first = *layout_.column(Role::kPage);
    const Cells parts =
        cells.subspan(first, cells.size() - layout_.most_cells + 1);
    const std::string key =
        absl::StrJoin(parts, std::string(1, layout_.delimiter));
    std::vector<absl::string_view> joined(cells.begin(), parts.begin());
    joined.emplace_back(key);
    joined.insert(joined.end(), parts.end(), cells.end());
    return Emit(joined);
  }

  absl::Status Emit(Cells cells) {
    cells_ = cells;
    bool is_write = false;
    if (Has(Role::kOperation)) {
      const absl::string_view word = Cell(Role::kOperation);
      if (word.empty()) return EmptyCell(Role::kOperation);
      const Operation operation = OperationOf(word);
      if (operation == Operation::kUnknown)
        return layout_.operations.ErrorFor(word);
      if (operation == Operation::kOther) {
        out_.tallies().Add(kSkippedRows);
        return absl::OkStatus();
      }
      is_write = operation == Operation::kWrite;
    }
    ProcessId process{};
    if (Has(Role::kProcess)) {
      PAGESIM_RETURN_IF_ERROR(FindProcess(process));
    }
    if (out_.options().on_weight) PAGESIM_RETURN_IF_ERROR(Weigh());
    if (Has(Role::kNextUse)) PAGESIM_RETURN_IF_ERROR(Predict());
    uint64_t repeats = 1;
    PAGESIM_RETURN_IF_ERROR(Parse(Role::kRepeats, 10, repeats));
    if (repeats > kMostRepeats)
      return Error("a row may count at most ", WithCommas(kMostRepeats),
                   " times");
    for (; repeats > 0 && !out_.done(); --repeats) {
      PAGESIM_RETURN_IF_ERROR(Has(Role::kPage) ? EmitKey(is_write, process)
                                               : EmitBytes(is_write, process));
    }
    return absl::OkStatus();
  }

  absl::Status EmitBytes(bool is_write, ProcessId process) {
    uint64_t address = 0;
    uint64_t size = 1;
    PAGESIM_RETURN_IF_ERROR(Parse(Role::kAddress, layout_.radix, address));
    PAGESIM_RETURN_IF_ERROR(Parse(Role::kSize, 10, size));
    PAGESIM_RETURN_IF_ERROR(out_.AddUnits(address, layout_.address_unit, size,
                                          layout_.size_unit, is_write,
                                          process));
    if (!Has(Role::kWriteBack) || Cell(Role::kWriteBack).empty())
      return absl::OkStatus();
    PAGESIM_RETURN_IF_ERROR(Parse(Role::kWriteBack, layout_.radix, address));
    return out_.AddBytes(address, 1, true, process);
  }

  absl::Status EmitKey(bool is_write, ProcessId process) {
    const absl::string_view key = Cell(Role::kPage);
    if (key.empty()) return EmptyCell(Role::kPage);
    if (layout_.keys_are_text) {
      if (!out_.options().text_keys)
        PAGESIM_RETURN_IF_ERROR(CheckNotRounded(key));
      return out_.AddName(key, is_write, process);
    }
    uint64_t page = 0;
    if (absl::Status parsed = Parse(Role::kPage, layout_.radix, page);
        !parsed.ok()) {
      PAGESIM_RETURN_IF_ERROR(CheckNotRounded(key));
      return out_.options().format.empty() || out_.options().format == "csv"
                 ? Error(parsed.message(),
                         "; if keys are text, say --text-keys")
                 : parsed;
    }
    uint64_t pages = 1;
    if (layout_.size_counts_pages)
      PAGESIM_RETURN_IF_ERROR(Parse(Role::kSize, 10, pages));
    if (pages > kMostRepeats || (pages > 0 && page + (pages - 1) < page))
      return Error("a row of ", Counted(pages, "page"), " is too long");
    for (; pages > 0 && !out_.done(); --pages, ++page) {
      if (!out_.TryPage(page, is_write, process))
        PAGESIM_RETURN_IF_ERROR(out_.AddPage(page, is_write, process));
    }
    return absl::OkStatus();
  }

  Operation OperationOf(absl::string_view word) {
    auto* const known =
        cells_lie_in_input_ ? known_words_.PlaceOf(word) : nullptr;
    if (known == nullptr) return layout_.operations.Of(word);
    if (!*known) *known = layout_.operations.Of(word);
    return **known;
  }

  absl::Status FindProcess(ProcessId& process) {
    std::optional<ProcessId>* known = nullptr;
    if (cells_lie_in_input_ && !Cell(Role::kProcess).empty()) {
      // The host stands just before the disk.
      const char* const begin =
          Cell(Has(Role::kHost) ? Role::kHost : Role::kProcess).data();
      known = known_processes_.PlaceOf(
          {begin, static_cast<size_t>(EndOf(Cell(Role::kProcess)) - begin)});
    }
    if (known != nullptr && *known) {
      process = **known;
      return absl::OkStatus();
    }
    PAGESIM_ASSIGN_OR_RETURN(process, NumberProcess());
    if (known != nullptr) *known = process;
    return absl::OkStatus();
  }

  [[gnu::noinline]] absl::StatusOr<ProcessId> NumberProcess() {
    absl::string_view name = absl::StripAsciiWhitespace(Cell(Role::kProcess));
    if (name.empty()) return EmptyCell(Role::kProcess);
    PAGESIM_RETURN_IF_ERROR(CheckNotRounded(name));
    if (Has(Role::kHost)) {
      process_name_.clear();
      absl::StrAppend(&process_name_, Cell(Role::kHost), "_", name);
      name = process_name_;
    }
    return out_.Process(name);
  }

  [[gnu::noinline]] absl::Status Weigh() {
    Weight weight;
    if (Has(Role::kSize) && Has(Role::kPage) && !layout_.size_counts_pages) {
      const absl::string_view text = Digits(Cell(Role::kSize));
      if (text.empty()) return EmptyCell(Role::kSize);
      PAGESIM_ASSIGN_OR_RETURN(const uint64_t size,
                               At("the size", ParseNumber(text)));
      if (size > Weight::kMostSize / layout_.size_unit)
        return Error("the size is above the limit of 1 PiB");
      weight.size = size * layout_.size_unit;
    }
    if (Has(Role::kCost)) {
      PAGESIM_ASSIGN_OR_RETURN(
          weight.cost, RealIn(Role::kCost, "the cost", Weight::kMostCost));
    }
    out_.Weigh(weight);
    return absl::OkStatus();
  }

  // "Never" may also be written -1, as libCacheSim does.
  [[gnu::noinline]] absl::Status Predict() {
    double time = DBL_MAX;
    const auto is_cell = [&](const char* word) {
      return absl::EqualsIgnoreCase(Cell(Role::kNextUse), word);
    };
    if (std::ranges::none_of(
            std::array{"never", "inf", "infinity", "-1", "-1.0"}, is_cell)) {
      PAGESIM_ASSIGN_OR_RETURN(
          time, RealIn(Role::kNextUse, "the predicted time", 1e300));
    }
    out_.Predict(time);
    return absl::OkStatus();
  }

  absl::StatusOr<double> RealIn(Role role, const char* what,
                                double most) const {
    std::string text(Cell(role));
    if (text.empty()) return EmptyCell(role);
    // Only a table with semicolons writes decimal commas. Elsewhere one may
    // group thousands.
    if (layout_.delimiter == ';') std::ranges::replace(text, ',', '.');
    return At(what, ParseReal(text, 0, most));
  }

  // Leaves `number` as it is if the table has no such column.
  absl::Status Parse(Role role, int radix, uint64_t& number) const {
    if (!Has(role)) return absl::OkStatus();
    const absl::string_view text = Cell(role);
    if (cells_lie_in_input_ &&
        (radix == 16 ? QuickHex(text, number) || QuickPrefixedHex(text, number)
                     : QuickNumber(text, number)))
      return absl::OkStatus();
    return ParseCarefully(role, radix, number);
  }

  [[gnu::noinline]] absl::Status ParseCarefully(Role role, int radix,
                                                uint64_t& number) const {
    const absl::string_view text = Cell(role);
    if (text.empty()) return EmptyCell(role);
    PAGESIM_ASSIGN_OR_RETURN(number, ParseInRadix(Digits(text), radix));
    return absl::OkStatus();
  }

  bool Has(Role role) const { return layout_.column(role).has_value(); }
  absl::string_view Cell(Role role) const {
    const size_t column = *layout_.column(role);
    return column < cells_.size() ? cells_[column] : absl::string_view();
  }
  [[gnu::noinline]] absl::Status EmptyCell(Role role) const {
    return Error("column ", *layout_.column(role) + 1, " is empty");
  }

  const Layout& layout_;
  Emitter& out_;
  RowSplitter splitter_;
  PlainRowSplitter plain_splitter_;
  ShortTextCache<Operation> known_words_;
  ShortTextCache<ProcessId> known_processes_;
  size_t rows_ = 0;
  uint64_t row_line_ = 0;  // Where the row began.
  absl::Status failure_;
  Cells cells_;
  bool cells_lie_in_input_ = false;  // So they can be read past their ends.
  std::string process_name_;
};

}  // namespace

absl::Status ReadRows(Input& input, const Layout& layout, Emitter& out) {
  if (layout.column(Role::kAddress)) {
    out.UsesAddresses();
    if (layout.column(Role::kSize)) out.UsesSizes();
  }
  RowReader reader(layout, out);
  PAGESIM_RETURN_IF_ERROR(ForEachLine(
      input, out,
      [&](absl::string_view line) {
        return line.empty() || reader.TakePlain(line);
      },
      [&](const Line& line) { return reader.Take(line); }));
  return reader.Finish();
}

}  // namespace pagesim
