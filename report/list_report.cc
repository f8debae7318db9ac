#include "report/list_report.h"

#include <algorithm>
#include <vector>

#include "absl/strings/match.h"
#include "absl/strings/str_format.h"
#include "base/text.h"
#include "report/layout.h"
#include "report/row_writer.h"

namespace pagesim {
namespace {

Record RecordOfList(const std::string& trace, const ListProblem& problem,
                    const ListResult& result, std::span<const ListResult> all) {
  const ListCosts& costs = result.costs;
  Record record = {
      {"trace", trace},
      {"policy", result.policy},
      {"lookahead", result.lookahead.size},
      {"lookahead_model", kLookaheadModelNames[Index(result.lookahead.model)]},
      {"references", problem.references.size()},
      {"items", problem.items.size()},
      {"access_cost", costs.accesses},
      {"paid_exchanges", costs.paid_exchanges},
      {"free_exchanges", costs.free_exchanges},
      {"cost", costs.total()}};
  for (const auto& [optimum, key] :
       {std::pair{"static-opt", "ratio_to_static_opt"},
        {"opt", "ratio_to_opt"}}) {
    const auto least = std::ranges::find(all, optimum, &ListResult::policy);
    if (least != all.end())
      record.emplace_back(key, static_cast<double>(costs.total()) /
                                   static_cast<double>(least->costs.total()));
  }
  return record;
}

}  // namespace

std::string FormatListResults(const std::string& trace,
                              const ListProblem& problem,
                              std::span<const ListResult> results,
                              OutputForm form) {
  std::vector<Record> records;
  for (const ListResult& result : results)
    records.push_back(RecordOfList(trace, problem, result, results));
  if (form == OutputForm::kJson) return AsJson(records);
  if (form == OutputForm::kCsv) return AsCsv(records);
  std::vector<Column> columns;
  for (const auto& [heading, key] :
       {std::pair{"policy", "policy"},
        {"look-\nahead", "lookahead"},
        {"access\ncost", "access_cost"},
        {"paid\nexchanges", "paid_exchanges"},
        {"cost", "cost"},
        {"ratio to\nstatic", "ratio_to_static_opt"},
        {"ratio\nto opt", "ratio_to_opt"}}) {
    if (!Has(records[0], key)) continue;
    Column& column = columns.emplace_back(Column{heading, {}, columns.empty()});
    for (const Record& record : records)
      column.cells.push_back(
          absl::StartsWith(key, "ratio")
              ? absl::StrFormat("%.3f", NumberOf(record, key))
              : TextOf(record, key));
  }
  const bool looks_ahead = std::ranges::any_of(
      results,
      [](const ListResult& result) { return result.lookahead.size > 0; });
  return Wrapped(Printable(absl::StrCat(
             trace, ": ", Counted(problem.references.size(), "request"),
             " to a list of ", Counted(problem.items.size(), "item"),
             looks_ahead
                 ? ", " + TextOf(records[0], "lookahead_model") + " lookahead"
                 : ""))) +
         '\n' + Tabulated(std::move(columns));
}

}  // namespace pagesim
