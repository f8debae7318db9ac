// Any table. trace/tables/ works out its columns and reads its rows.

#include <string>

#include "base/status.h"
#include "base/text.h"
#include "trace/format.h"
#include "trace/tables/csv_fit.h"
#include "trace/tables/row_reader.h"
#include "trace/tables/unused_columns.h"

namespace pagesim {
namespace {
namespace csv {

absl::Status Read(Input& input, Emitter& out) {
  PAGESIM_ASSIGN_OR_RETURN(const Sample sample, Sample::Of(input));
  if (sample.lines.empty() && sample.is_whole) return absl::OkStatus();
  const Table table = TableOfCsv(sample, out.options());
  PAGESIM_ASSIGN_OR_RETURN(
      const Layout layout,
      At(out.options().FirstLine(), Layout::Of(table, out.options())));
  UnusedColumns unused(table, layout);
  PAGESIM_RETURN_IF_ERROR(ReadRows(input, layout, out, &unused));
  unused.Note(out.options());
  return absl::OkStatus();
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

}  // namespace csv
}  // namespace

extern const Format kCsvFormat = {
    .name = "csv",
    .about = "a table whose header names its columns",
    .takes = kAllFlags,
    .extras = "the columns that were not read",
    .flags_for_addresses = "--address-column",
    .fit = CsvFit,
    .read = csv::Read,
    .make_writer = MakeWriterOf<csv::Writer>,
    .holds = {.unit = Unit::kPages, .labels = true},
};

}  // namespace pagesim
