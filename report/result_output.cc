#include "report/result_output.h"

#include <utility>
#include <vector>

#include "base/status.h"
#include "report/result_table.h"
#include "report/results.h"

namespace pagesim {
namespace {

// A table is laid out from all its rows, so a huge grid is printed as several.
absl::Status PrintTables(const RecordList& results, TextSink print) {
  constexpr size_t kMostRows = 10'000;
  std::vector<Record> rows;
  size_t visited = 0;
  return VisitWithRatios(results, [&](const Record& result) {
    rows.push_back(result);
    const bool is_last = ++visited == results.size;
    if (!is_last && rows.size() < kMostRows) return absl::OkStatus();
    return print(ResultTables(std::exchange(rows, {})) + (is_last ? "" : "\n"));
  });
}

// With --every, the rows are a run's intervals, in place of its totals.
absl::Status VisitRows(const RecordList& results,
                       absl::FunctionRef<absl::Status(const Record&)> visit) {
  return VisitWithRatios(results, [&](const Record& result) {
    if (!Has(result, "intervals")) return visit(result);
    for (const Record& row : PartsOf(result))
      PAGESIM_RETURN_IF_ERROR(visit(row));
    return absl::OkStatus();
  });
}

}  // namespace

absl::Status PrintResults(const RecordList& results, OutputForm form,
                          TextSink print) {
  if (form == OutputForm::kTable) return PrintTables(results, print);
  CsvColumns columns;
  if (form == OutputForm::kCsv) {
    PAGESIM_RETURN_IF_ERROR(VisitRows(results, [&](const Record& result) {
      columns.Add(result);
      return absl::OkStatus();
    }));
  }
  RowWriter writer =
      form == OutputForm::kCsv ? RowWriter::Csv(columns) : RowWriter::Json();
  PAGESIM_RETURN_IF_ERROR(VisitRows(results, [&](const Record& result) {
    writer.Add(result);
    return writer.Drain(print);
  }));
  return print(std::move(writer).Finish());
}

}  // namespace pagesim
