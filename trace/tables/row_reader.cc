#include "trace/tables/row_reader.h"

#include <array>
#include <string>
#include <utility>
#include <vector>

#include "absl/strings/match.h"
#include "absl/strings/str_join.h"
#include "base/text.h"
#include "trace/tables/plain_rows.h"
#include "trace/tables/row_emitter.h"
#include "trace/tables/row_splitter.h"
#include "trace/text/lines.h"

namespace pagesim {
namespace {

class RowReader {
 public:
  RowReader(const Layout& layout, Emitter& out, UnusedColumns* unused)
      : layout_(layout),
        out_(out),
        emitter_(layout, out),
        unused_(unused),
        splitter_(layout.delimiter, layout.quoting),
        plain_splitter_(layout.delimiter) {}

  // If a plain row fails, Take then reports why.
  [[gnu::flatten]] bool TakePlain(absl::string_view line) {
    if (rows_ < layout_.rows_above_data || splitter_.is_in_quotes())
      return false;
    const Cells cells = plain_splitter_.Split(line);
    if (cells.empty() || cells.size() < layout_.fewest_cells ||
        cells.size() > layout_.most_cells || cells[0].empty())
      return false;
    absl::Status status = Emit(cells, /*lie_in_input=*/true);
    if (status.ok()) return true;
    failure_ = std::move(status);
    return false;
  }

  absl::Status Take(const Line& line) {
    const absl::Status failure = std::exchange(failure_, {});
    if (layout_.first_line != nullptr && rows_ == layout_.rows_above_data &&
        absl::EqualsIgnoreCase(line.text, layout_.first_line))
      return absl::OkStatus();
    PAGESIM_RETURN_IF_ERROR(failure);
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
  using Cells = RowEmitter::Cells;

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

  absl::Status Emit(Cells cells, bool lie_in_input = false) {
    if (unused_ != nullptr) unused_->Add(cells);
    return emitter_.Emit(cells, lie_in_input);
  }

  const Layout& layout_;
  Emitter& out_;
  RowEmitter emitter_;
  UnusedColumns* unused_;
  RowSplitter splitter_;
  PlainRowSplitter plain_splitter_;
  size_t rows_ = 0;
  uint64_t row_line_ = 0;  // Where the row began.
  absl::Status failure_;
};

}  // namespace

absl::Status ReadRows(Input& input, const Layout& layout, Emitter& out,
                      UnusedColumns* unused) {
  RowReader reader(layout, out, unused);
  PAGESIM_RETURN_IF_ERROR(ForEachLine(
      input, out,
      [&](absl::string_view line) {
        return line.empty() || reader.TakePlain(line);
      },
      [&](const Line& line) { return reader.Take(line); }));
  return reader.Finish();
}

}  // namespace pagesim
