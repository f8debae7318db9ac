#include "trace/tables/json_row.h"

#include <algorithm>
#include <nlohmann/json.hpp>
#include <utility>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "absl/strings/strip.h"
#include "base/status.h"
#include "base/text.h"

namespace pagesim {

bool HoldsNoJson(absl::string_view line) {
  line = absl::StripAsciiWhitespace(line);
  return line.empty() || line[0] == '#' || absl::StartsWith(line, "//") ||
         absl::StartsWith(line, "```");
}

bool StartsAsJson(const Sample& sample) {
  const auto first = std::ranges::find_if_not(sample.lines, HoldsNoJson);
  // An array may open on one line, its first object on the next, and so on.
  const std::string start = absl::StrJoin(
      first, first + std::min<ptrdiff_t>(sample.lines.end() - first, 3), "");
  absl::string_view text = start;
  const auto takes = [&](const char* mark) {
    text = absl::StripLeadingAsciiWhitespace(text);
    return absl::ConsumePrefix(&text, mark);
  };
  takes("[");
  if (!takes("{") || !takes("\"")) return false;
  text.remove_prefix(std::min(text.find('"'), text.size()));
  return takes("\"") && takes(":");
}

class JsonRow::Parser final : public nlohmann::json::json_sax_t {
 public:
  explicit Parser(JsonRow& row) : row_(row) {}

  size_t failed_at() const { return failed_at_; }

  bool null() override { return open_arrays_ == 0 || Add(""); }
  bool boolean(bool value) override { return Add(value ? "true" : "false"); }
  bool number_integer(number_integer_t value) override {
    return Add(absl::StrCat(value));
  }
  bool number_unsigned(number_unsigned_t value) override {
    return Add(absl::StrCat(value));
  }
  bool number_float(number_float_t /*value*/, const string_t& text) override {
    return Add(text);
  }
  bool string(string_t& text) override { return Add(text); }
  bool binary(binary_t& /*bytes*/) override { return false; }
  bool start_array(size_t /*size*/) override {
    ++open_arrays_;
    return true;
  }
  bool end_array() override {
    --open_arrays_;
    return true;
  }

  bool start_object(size_t /*size*/) override {
    outer_lengths_.push_back(path_.size());
    // Each level lengthens every name within it.
    constexpr size_t kDeepest = 64;
    return outer_lengths_.size() <= kDeepest;
  }
  bool key(string_t& name) override {
    LeaveKey();
    absl::StrAppend(&path_, path_.empty() ? "" : ".", name);
    return true;
  }
  bool end_object() override {
    LeaveKey();
    outer_lengths_.pop_back();
    return true;
  }

  bool parse_error(size_t position, const std::string& /*token*/,
                   const nlohmann::json::exception& /*error*/) override {
    failed_at_ = position;
    return false;
  }

 private:
  static constexpr size_t kUnknown = SIZE_MAX;

  void LeaveKey() {
    path_.resize(outer_lengths_.back());
    place_ = kUnknown;
  }

  bool Add(std::string text) {
    if (place_ == kUnknown) {
      place_ = row_.filled_.emplace_back(row_.PlaceOf(path_));
      row_.is_in_array_[place_] = open_arrays_ > 0;
    }
    row_.values_[place_].push_back(std::move(text));
    return true;
  }

  JsonRow& row_;
  std::string path_;
  std::vector<size_t> outer_lengths_;  // Of the path, at each open object.
  size_t place_ = kUnknown;            // Of the path, among the row's keys.
  size_t open_arrays_ = 0;
  size_t failed_at_ = 0;
};

size_t JsonRow::PlaceOf(const std::string& key) {
  const auto [found, is_new] = places_.try_emplace(key, keys_.size());
  if (is_new) {
    keys_.push_back(key);
    values_.emplace_back();
    is_in_array_.push_back(false);
  }
  return found->second;
}

absl::Status JsonRow::Take(absl::string_view line) {
  for (const size_t key : filled_) values_[key].clear();
  filled_.clear();
  line = absl::StripSuffix(absl::StripAsciiWhitespace(line), ",");
  if (!absl::StartsWith(line, "{") || line.size() == 1)
    return Error("expected a whole JSON object on each line, not ",
                 Quoted(line),
                 "; jq -c '.[]' FILE rewrites an array so, and jq -c . FILE "
                 "rewrites objects");
  Parser parser(*this);
  if (nlohmann::json::sax_parse(line.begin(), line.end(), &parser))
    return absl::OkStatus();
  if (parser.failed_at() == 0) return Error("objects lie more than 64 deep");
  if (parser.failed_at() > line.size())
    return Error("the JSON object is cut off");
  return Error("this is not JSON in UTF-8, from ",
               Quoted(line.substr(parser.failed_at() - 1)), " on");
}

}  // namespace pagesim
