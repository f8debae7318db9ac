#include "report/curve_report.h"

#include <algorithm>
#include <set>

#include "absl/strings/str_join.h"
#include "base/status.h"
#include "base/text.h"
#include "report/layout.h"
#include "report/result_table.h"
#include "report/row_writer.h"

namespace pagesim {
namespace {

using Print = absl::FunctionRef<absl::Status(absl::string_view)>;

// The rows of `run`, and how each was found.
std::vector<Record> RowsOf(const Curve& curve) {
  std::vector<Record> rows = RecordsOf(curve.sweep);
  AddRatiosToOpt(rows);
  for (const Curve::Series& series : curve.series) {
    for (const size_t run : series.runs) {
      rows[run].emplace_back("method", curve.sample_rate      ? "estimate"
                                       : series.is_from_stack ? "stack"
                                                              : "replay");
      if (curve.sample_rate)
        rows[run].emplace_back("sample_rate", *curve.sample_rate);
      if (curve.sweep.warmup > 0 &&
          (series.is_from_stack || curve.sample_rate)) {
        std::erase_if(rows[run], [](const Field& field) {
          return field.key == "writebacks";
        });
      }
    }
    for (const size_t run : series.anomalies)
      rows[run].emplace_back("belady_anomaly", true);
  }
  return rows;
}

// Building each row afresh would take longer than finding the curve.
absl::Status AddEverySize(const Curve& curve, Record row, RowWriter& writer,
                          Print print) {
  const StackCurve& stack = curve.stacks.at(TextOf(row, "policy"));
  const auto opt = curve.stacks.find("opt");
  Field absent("", uint64_t{0});
  const auto field = [&](const char* key) -> auto& {
    return Has(row, key) ? std::ranges::find(row, key, &Field::key)->value
                         : absent.value;
  };
  auto &frames = field("frames"), &hits = field("hits"),
       &faults = field("faults"), &loads = field("loads"),
       &evictions = field("evictions"), &writebacks = field("writebacks"),
       &ratio = field("ratio_to_opt");
  for (uint64_t size = 1; size <= curve.sweep.pages; ++size) {
    const PagingCounts counts = stack.At(size);
    frames = size;
    hits = counts.hits();
    faults = loads = counts.faults;
    evictions = counts.evictions;
    writebacks = counts.writebacks;
    if (opt != curve.stacks.end())
      ratio = RatioOfCosts(static_cast<double>(counts.faults),
                           static_cast<double>(opt->second.At(size).faults));
    writer.Add(row);
    constexpr size_t kPiece = size_t{64} << 10;
    if (writer.size() > kPiece) PAGESIM_RETURN_IF_ERROR(print(writer.Take()));
  }
  return absl::OkStatus();
}

std::string QueueOf(const RunConfig& run) {
  if (run.lookahead.size == 0) return "";
  return absl::StrCat(
      "l=", run.lookahead.size,
      run.predictor.is_oracle() ? "" : " " + run.predictor.label(),
      run.prefetch ? " prefetch" : "");
}

// Columns of faults and fault rates, for the given sizes.
std::vector<Column> ColumnsOf(const Curve& curve, const Curve::Series& series,
                              const std::vector<uint64_t>& sizes) {
  const RunConfig config = curve.sweep.runs[series.runs[0]].config.Effective();
  const std::string queue = QueueOf(config);
  const std::vector<std::string> dashes(sizes.size(), "-");
  Column loads{absl::StrCat(config.policy.arguments.label(),
                            queue.empty() ? "" : "\n", queue),
               dashes};
  Column rates{"rate", dashes};
  for (const size_t run : series.runs) {
    const RunResult& result = curve.sweep.runs[run];
    const auto row = static_cast<size_t>(
        std::ranges::lower_bound(sizes, result.config.frames) - sizes.begin());
    loads.cells[row] =
        absl::StrCat(std::ranges::count(series.anomalies, run) > 0 ? "*" : "",
                     result.paging.loads());
    rates.cells[row] =
        Percent(static_cast<double>(result.paging.loads()),
                static_cast<double>(result.paging.references), 2);
  }
  return {loads, rates};
}

std::string TableOf(const Curve& curve, bool at_every_size) {
  std::vector<uint64_t> sizes;
  bool loads_ahead = false;
  for (const RunResult& run : curve.sweep.runs) {
    sizes.push_back(run.config.frames);
    loads_ahead |= run.paging.prefetches > 0;
  }
  std::ranges::sort(sizes);
  sizes.erase(std::unique(sizes.begin(), sizes.end()), sizes.end());
  Column frames{"frames", {}};
  for (const uint64_t size : sizes) frames.cells.push_back(absl::StrCat(size));

  std::string text = Caption(RecordsOf(curve.sweep));
  text += Wrapped(absl::StrCat(
      loads_ahead ? "Faults and prefetches" : "Faults", " by size of memory",
      curve.sample_rate
          ? absl::StrCat(", ESTIMATED from ", Percent(*curve.sample_rate, 1, 2),
                         " of the pages:")
          : ":"));
  std::vector<Column> columns = {frames};
  std::set<std::string> shown;
  for (const Curve::Series& series : curve.series) {
    if (!shown
             .insert(
                 curve.sweep.runs[series.runs.back()].config.Effective().Key())
             .second)
      continue;
    const std::vector<Column> own = ColumnsOf(curve, series, sizes);
    std::vector<Column> wider = columns;
    wider.insert(wider.end(), own.begin(), own.end());
    if (columns.size() > 1 && !FitsScreen(wider)) {
      text += '\n' + Tabulated(columns);
      wider = {frames, own[0], own[1]};
    }
    columns = wider;
  }
  text += '\n' + Tabulated(columns);
  for (const std::string& anomaly : DescribeAnomalies(curve))
    text += '\n' + Wrapped(anomaly, "*", 2);
  if (at_every_size && !curve.stacks.empty() &&
      sizes.size() < curve.sweep.pages)
    text += "\nFor lru and opt, --output json or csv gives every size.\n";
  return text;
}

}  // namespace

std::vector<std::string> DescribeAnomalies(const Curve& curve) {
  std::vector<std::string> sentences;
  for (const Curve::Series& series : curve.series) {
    if (series.anomalies.empty()) continue;
    const auto first = std::ranges::find(series.runs, series.anomalies[0]);
    const RunResult& larger = curve.sweep.runs[*first];
    const RunResult& smaller = curve.sweep.runs[*std::prev(first)];
    const std::string queue = QueueOf(larger.config);
    std::string& sentence = sentences.emplace_back(absl::StrCat(
        "Belady's anomaly: ", larger.config.policy.arguments.label(),
        queue.empty() ? "" : " ", queue, " loads ", larger.paging.loads(),
        " pages with ", larger.config.frames, " frames, but ",
        smaller.paging.loads(), " with ", smaller.config.frames, "."));
    if (series.anomalies.size() > 1)
      absl::StrAppend(&sentence, " It rises at ",
                      Counted(series.anomalies.size() - 1, "more size"), ".");
  }
  return sentences;
}

absl::Status ReportCurves(std::span<const Curve> curves, OutputForm form,
                          bool at_every_size, Print print) {
  if (form == OutputForm::kTable) {
    return print(
        absl::StrJoin(curves, "\n", [&](std::string* out, const Curve& curve) {
          *out += TableOf(curve, at_every_size);
        }));
  }
  std::vector<Record> rows;
  for (const Curve& curve : curves)
    std::ranges::move(RowsOf(curve), std::back_inserter(rows));
  RowWriter writer =
      form == OutputForm::kJson ? RowWriter::Json() : RowWriter::Csv(rows);
  size_t first_row = 0;
  for (const Curve& curve : curves) {
    for (const Curve::Series& series : curve.series) {
      if (at_every_size && series.is_from_stack && !curve.sample_rate) {
        PAGESIM_RETURN_IF_ERROR(AddEverySize(
            curve, rows[first_row + series.runs[0]], writer, print));
        continue;
      }
      for (const size_t run : series.runs) writer.Add(rows[first_row + run]);
    }
    first_row += curve.sweep.runs.size();
  }
  return print(std::move(writer).Finish());
}

}  // namespace pagesim
