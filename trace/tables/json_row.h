#ifndef PAGESIM_TRACE_TABLES_JSON_ROW_H_
#define PAGESIM_TRACE_TABLES_JSON_ROW_H_

#include <string>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "absl/status/status.h"
#include "absl/strings/string_view.h"
#include "trace/detection/sample.h"

namespace pagesim {

// Whether a line is blank, a comment, or the fence of a block in Markdown.
bool HoldsNoJson(absl::string_view line);

// Whether the text starts as an object does, or as an array of objects.
bool StartsAsJson(const Sample& sample);

// Cuts the lines of JSON Lines into cells. A key within an object is named like
// "outer.inner". An array gives its key several values. Null gives it none, or
// within an array an empty one.
class JsonRow {
 public:
  absl::Status Take(absl::string_view line);

  // The place of a key among keys(). It adds one that has not been seen.
  size_t PlaceOf(const std::string& key);
  // Whether that key's values, in the last line, lie within an array.
  bool IsInArray(size_t key) const { return is_in_array_[key]; }

  // All that have been seen, in order of first appearance.
  const std::vector<std::string>& keys() const { return keys_; }
  // Those of the last line, for the key that has this place among keys().
  const std::vector<std::string>& ValuesOf(size_t key) const {
    return values_[key];
  }

 private:
  class Parser;

  std::vector<std::string> keys_;
  absl::flat_hash_map<std::string, size_t> places_;
  std::vector<std::vector<std::string>> values_;
  std::vector<bool> is_in_array_;
  std::vector<size_t> filled_;  // The keys that have values.
};

}  // namespace pagesim

#endif  // PAGESIM_TRACE_TABLES_JSON_ROW_H_
