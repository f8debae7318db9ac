// Turns a row's cells into references, wherever the cells came from.

#ifndef PAGESIM_TRACE_TABLES_ROW_EMITTER_H_
#define PAGESIM_TRACE_TABLES_ROW_EMITTER_H_

#include <algorithm>
#include <array>
#include <cfloat>
#include <span>
#include <string>

#include "absl/strings/match.h"
#include "absl/strings/strip.h"
#include "base/bytes.h"
#include "base/check.h"
#include "base/quantity.h"
#include "base/status.h"
#include "base/text.h"
#include "trace/emitter.h"
#include "trace/limits.h"
#include "trace/tables/layout.h"
#include "trace/tables/plain_rows.h"
#include "trace/text/quick_numbers.h"
#include "trace/text/tokens.h"

namespace pagesim {

class RowEmitter {
 public:
  using Cells = std::span<const absl::string_view>;

  RowEmitter(const Layout& layout, Emitter& out) : layout_(layout), out_(out) {
    PAGESIM_CHECK(!Has(Role::kHost) || *layout.column(Role::kHost) + 1 ==
                                           layout.column(Role::kProcess));
    if (!Has(Role::kAddress)) return;
    out.UsesAddresses();
    if (Has(Role::kSize)) out.UsesSizes();
  }

  // Cells that lie in an Input can be read past their ends, which is quicker.
  // They must then hold no zero byte.
  absl::Status Emit(Cells cells, bool lie_in_input) {
    cells_ = cells;
    cells_lie_in_input_ = lie_in_input;
    bool is_write = false;
    if (IsGiven(Role::kOperation)) {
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
    if (out_.options().on_weight) PAGESIM_RETURN_IF_ERROR(Weigh(is_write));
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

 private:
  static constexpr Remark kSkippedRows = {"skipped ", "row",
                                          " with neither a read nor a write"};

  // Data frames write whole numbers with ".0".
  static absl::string_view Digits(absl::string_view number) {
    return absl::StripSuffix(absl::StripAsciiWhitespace(number), ".0");
  }

  absl::Status EmitBytes(bool is_write, ProcessId process) {
    uint64_t address = 0;
    uint64_t size = 1;
    PAGESIM_RETURN_IF_ERROR(Parse(Role::kAddress, layout_.radix, address));
    if (IsGiven(Role::kSize))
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
      return layout_.is_published
                 ? parsed
                 : Error(parsed.message(),
                         "; if keys are text, say --text-keys");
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

  [[gnu::noinline]] absl::Status Weigh(bool is_write) {
    Weight weight;
    if (Has(Role::kSize) && Has(Role::kPage) && !layout_.size_counts_pages) {
      const absl::string_view text = Digits(Cell(Role::kSize));
      if (text.empty()) return EmptyCell(Role::kSize);
      PAGESIM_ASSIGN_OR_RETURN(const uint64_t size,
                               At("the size", ParseNumber(text)));
      if (size > Weight::kMostSize / layout_.size_unit)
        return Error("the size is above the limit of 1 PiB");
      uint64_t key_size = 0;
      PAGESIM_RETURN_IF_ERROR(Parse(Role::kKeySize, 10, key_size));
      weight.size =
          size * layout_.size_unit + std::min(key_size, Weight::kMostSize);
      weight.is_tentative = Has(Role::kKeySize) && size == 0 && !is_write;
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
    if (cells_lie_in_input_ && QuickInRadix(text, radix, number))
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
  bool IsGiven(Role role) const {
    return Has(role) && !(layout_.has_optional_cells && Cell(role).empty());
  }
  absl::string_view Cell(Role role) const {
    const size_t column = *layout_.column(role);
    return column < cells_.size() ? cells_[column] : absl::string_view();
  }
  [[gnu::noinline]] absl::Status EmptyCell(Role role) const {
    const size_t column = *layout_.column(role);
    return layout_.names.empty()
               ? Error("column ", column + 1, " is empty")
               : Error(Quoted(layout_.names[column]), " has no value");
  }

  const Layout& layout_;
  Emitter& out_;
  ShortTextCache<Operation> known_words_;
  ShortTextCache<ProcessId> known_processes_;
  Cells cells_;
  bool cells_lie_in_input_ = false;
  std::string process_name_;
};

}  // namespace pagesim

#endif  // PAGESIM_TRACE_TABLES_ROW_EMITTER_H_
