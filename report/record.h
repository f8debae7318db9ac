// Results as named values, for programs to read.

#ifndef PAGESIM_REPORT_RECORD_H_
#define PAGESIM_REPORT_RECORD_H_

#include <cstdint>
#include <functional>
#include <span>
#include <string>
#include <utility>
#include <variant>
#include <vector>

#include "absl/strings/string_view.h"

namespace pagesim {

struct Field {
  template <typename Value>
  Field(std::string field_key, Value field_value)
      : key(std::move(field_key)), value(std::move(field_value)) {}

  bool is_list() const {
    return std::holds_alternative<std::vector<std::vector<Field>>>(value);
  }
  // Text as it is, a number as in JSON, and nothing for a list.
  void AppendTo(std::string& out) const;

  std::string key;
  std::variant<uint64_t, double, bool, std::string,
               std::vector<std::vector<Field>>>
      value;
};

using Record = std::vector<Field>;

// Records that may be too many to hold, and are read as they are needed.
struct RecordList {
  // `records` must outlive the result.
  static RecordList Of(std::span<const Record> records) {
    return {records.size(), [records](size_t place, Record& record) {
              record = records[place];
            }};
  }

  size_t size = 0;
  // It overwrites a record, so that the record's memory can be used again.
  std::function<void(size_t place, Record&)> read;
};

// A missing field reads as empty, or as 0.
bool Has(const Record& record, absl::string_view key);
std::string TextOf(const Record& record, absl::string_view key);
uint64_t CountOf(const Record& record, absl::string_view key);
double NumberOf(const Record& record, absl::string_view key);

// The records of a field that is a list, as rows of their own. Each is led by
// the fields that say whose part it is: those before "references".
std::vector<Record> PartsOf(const Record& record);

}  // namespace pagesim

#endif  // PAGESIM_REPORT_RECORD_H_
