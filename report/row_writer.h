// Records as JSON or CSV. A curve or a grid can have millions of rows, so the
// text is given out in pieces.

#ifndef PAGESIM_REPORT_ROW_WRITER_H_
#define PAGESIM_REPORT_ROW_WRITER_H_

#include <nlohmann/json_fwd.hpp>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "absl/functional/function_ref.h"
#include "absl/status/status.h"
#include "absl/strings/string_view.h"
#include "report/record.h"

namespace pagesim {

using TextSink = absl::FunctionRef<absl::Status(absl::string_view)>;

// The keys of some records in order of first appearance, and then those of
// their parts.
class CsvColumns {
 public:
  void Add(const Record& record);
  std::vector<std::string> Keys() const;

 private:
  std::vector<std::string> of_records_;
  std::vector<std::string> of_parts_;
};

class RowWriter {
 public:
  // {"schema": 1, `members` "results": [...]}, a record a line.
  static RowWriter Json(absl::string_view members = "");
  // A record's parts follow it as rows.
  static RowWriter Csv(const CsvColumns& columns);

  void Add(const Record& record);
  // For a result that is too deeply nested to be a record. Only JSON takes it.
  void AddTree(const nlohmann::ordered_json& result);

  // For many rows that differ only in some numbers. Each is added in a fraction
  // of the time that its record would take.
  class Pattern {
    friend class RowWriter;
    // Each field follows its text. The last text has none.
    std::vector<std::string> texts_;
    std::vector<const Field*> fields_;
  };
  // `varying` are fields of `record`, which has no parts. They must outlive the
  // result, and are read again for each row.
  Pattern PatternOf(const Record& record,
                    std::span<const Field* const> varying);
  void Add(const Pattern& pattern);

  // Hands the text so far on, once there is enough to be worth a write.
  absl::Status Drain(TextSink sink);
  // The rest of the text.
  std::string Finish() &&;

 private:
  struct CsvColumn {
    std::string key;
    // Its latest text, and that as a cell. Most rows repeat it.
    std::string text = {};
    std::string cell = {};
  };

  RowWriter() = default;
  void BeginRow();
  // It calls `append_number(field)` for each value that is not text.
  template <typename AppendNumber>
  void AppendCsv(std::string& out, const Record& record,
                 AppendNumber append_number);

  std::string text_;
  std::vector<CsvColumn> columns_;  // None for JSON.
  bool is_empty_ = true;
};

// One record as an object of JSON, with no line end.
void AppendJson(std::string& out, const Record& record);

std::string AsJson(std::span<const Record> records,
                   absl::string_view members = "");
std::string TreesAsJson(const nlohmann::ordered_json& results);
std::string AsCsv(std::span<const Record> records);

}  // namespace pagesim

#endif  // PAGESIM_REPORT_ROW_WRITER_H_
