#include "report/row_writer.h"

#include <algorithm>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "base/text.h"
#include "report/json_text.h"

namespace pagesim {
namespace {

// Nearly all text needs no escape, and a grid can have millions of rows.
void AppendJsonText(std::string& out, const std::string& text) {
  const auto is_plain = [](char c) {
    return c >= ' ' && c <= '~' && c != '"' && c != '\\';
  };
  if (std::ranges::all_of(text, is_plain)) {
    ((out += '"') += text) += '"';
  } else {
    out += JsonText(text);
  }
}

// As RowWriter::AppendCsv.
template <typename AppendNumber>
void AppendObject(std::string& out, const Record& record,
                  AppendNumber append_number) {
  out += '{';
  for (const Field& field : record) {
    if (&field != record.data()) out += ',';
    AppendJsonText(out, field.key);
    out += ':';
    if (const auto* text = std::get_if<std::string>(&field.value)) {
      AppendJsonText(out, *text);
    } else if (field.is_list()) {
      const auto append = [](std::string* list, const Record& part) {
        AppendJson(*list, part);
      };
      absl::StrAppend(&out, "[",
                      absl::StrJoin(std::get<std::vector<Record>>(field.value),
                                    ",", append),
                      "]");
    } else {
      append_number(field);
    }
  }
  out += '}';
}

std::string Whole(RowWriter writer, std::span<const Record> records) {
  for (const Record& record : records) writer.Add(record);
  return std::move(writer).Finish();
}

void AddKeys(const Record& record, std::vector<std::string>& keys) {
  // Fields are mostly in the order of the keys so far.
  size_t next = 0;
  for (const Field& field : record) {
    if (field.is_list()) continue;
    if (next >= keys.size() || keys[next] != field.key)
      next = static_cast<size_t>(std::ranges::find(keys, field.key) -
                                 keys.begin());
    if (next++ == keys.size()) keys.push_back(field.key);
  }
}

}  // namespace

void AppendJson(std::string& out, const Record& record) {
  AppendObject(out, record, [&](const Field& field) { field.AppendTo(out); });
}

void CsvColumns::Add(const Record& record) {
  AddKeys(record, of_records_);
  for (const Record& part : PartsOf(record)) AddKeys(part, of_parts_);
}

std::vector<std::string> CsvColumns::Keys() const {
  std::vector<std::string> keys = of_records_;
  for (const std::string& key : of_parts_) {
    if (std::ranges::count(keys, key) == 0) keys.push_back(key);
  }
  return keys;
}

RowWriter RowWriter::Json(absl::string_view members) {
  RowWriter writer;
  writer.text_ = absl::StrCat("{\"schema\":1,", members, "\"results\":[");
  return writer;
}

RowWriter RowWriter::Csv(const CsvColumns& columns) {
  RowWriter writer;
  for (const std::string& key : columns.Keys()) {
    absl::StrAppend(&writer.text_, writer.columns_.empty() ? "" : ",",
                    CsvCell(key));
    writer.columns_.push_back({key});
  }
  writer.text_ += '\n';
  return writer;
}

template <typename AppendNumber>
void RowWriter::AppendCsv(std::string& out, const Record& record,
                          AppendNumber append_number) {
  // Fields are mostly in the columns' order.
  auto next = record.begin();
  for (CsvColumn& column : columns_) {
    const auto field = next != record.end() && next->key == column.key
                           ? next
                           : std::ranges::find(record, column.key, &Field::key);
    if (field != record.end()) {
      next = field + 1;
      if (const auto* text = std::get_if<std::string>(&field->value)) {
        if (column.text != *text) column.cell = CsvCell(column.text = *text);
        out += column.cell;
      } else {
        append_number(*field);
      }
    }
    out += ',';
  }
  out.back() = '\n';
}

void RowWriter::BeginRow() {
  if (columns_.empty()) text_ += std::exchange(is_empty_, false) ? "\n" : ",\n";
}

void RowWriter::Add(const Record& record) {
  BeginRow();
  if (columns_.empty()) return AppendJson(text_, record);
  const auto append = [&](const Field& field) { field.AppendTo(text_); };
  AppendCsv(text_, record, append);
  for (const Record& part : PartsOf(record)) AppendCsv(text_, part, append);
}

void RowWriter::AddTree(const nlohmann::ordered_json& result) {
  BeginRow();
  text_ += JsonText(result);
}

RowWriter::Pattern RowWriter::PatternOf(const Record& record,
                                        std::span<const Field* const> varying) {
  Pattern pattern;
  std::string text;
  const auto append_or_cut = [&](const Field& field) {
    if (std::ranges::count(varying, &field) == 0) return field.AppendTo(text);
    pattern.texts_.push_back(std::exchange(text, {}));
    pattern.fields_.push_back(&field);
  };
  if (columns_.empty()) {
    AppendObject(text, record, append_or_cut);
  } else {
    AppendCsv(text, record, append_or_cut);
  }
  pattern.texts_.push_back(text);
  return pattern;
}

void RowWriter::Add(const Pattern& pattern) {
  BeginRow();
  for (size_t i = 0; i < pattern.fields_.size(); ++i)
    pattern.fields_[i]->AppendTo(text_ += pattern.texts_[i]);
  text_ += pattern.texts_.back();
}

absl::Status RowWriter::Drain(TextSink sink) {
  constexpr size_t kPiece = size_t{64} << 10;
  if (text_.size() < kPiece) return absl::OkStatus();
  absl::Status status = sink(text_);
  text_.clear();
  return status;
}

std::string RowWriter::Finish() && {
  if (columns_.empty()) text_ += "\n]}\n";
  return std::move(text_);
}

std::string AsJson(std::span<const Record> records, absl::string_view members) {
  return Whole(RowWriter::Json(members), records);
}

std::string TreesAsJson(const nlohmann::ordered_json& results) {
  RowWriter writer = RowWriter::Json();
  for (const nlohmann::ordered_json& result : results) writer.AddTree(result);
  return std::move(writer).Finish();
}

std::string AsCsv(std::span<const Record> records) {
  CsvColumns columns;
  for (const Record& record : records) columns.Add(record);
  return records.empty() ? "" : Whole(RowWriter::Csv(columns), records);
}

}  // namespace pagesim
