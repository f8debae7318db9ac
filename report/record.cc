#include "report/record.h"

#include <algorithm>
#include <array>
#include <charconv>

#include "report/json_text.h"

namespace pagesim {
namespace {

template <typename Value>
const Value* Find(const Record& record, absl::string_view key) {
  const auto field = std::ranges::find(record, key, &Field::key);
  return field == record.end() ? nullptr : std::get_if<Value>(&field->value);
}

}  // namespace

void Field::AppendTo(std::string& out) const {
  if (const auto* count = std::get_if<uint64_t>(&value)) {
    std::array<char, 20> digits;
    out.append(digits.data(),
               std::to_chars(digits.begin(), digits.end(), *count).ptr);
  } else if (const auto* number = std::get_if<double>(&value)) {
    out += JsonText(*number);
  } else if (const auto* flag = std::get_if<bool>(&value)) {
    out += *flag ? "true" : "false";
  } else if (const auto* text = std::get_if<std::string>(&value)) {
    out += *text;
  }
}

bool Has(const Record& record, absl::string_view key) {
  return std::ranges::find(record, key, &Field::key) != record.end();
}

std::string TextOf(const Record& record, absl::string_view key) {
  std::string text;
  const auto field = std::ranges::find(record, key, &Field::key);
  if (field != record.end()) field->AppendTo(text);
  return text;
}

uint64_t CountOf(const Record& record, absl::string_view key) {
  const auto* count = Find<uint64_t>(record, key);
  return count != nullptr ? *count : 0;
}

double NumberOf(const Record& record, absl::string_view key) {
  const auto* number = Find<double>(record, key);
  return number != nullptr ? *number
                           : static_cast<double>(CountOf(record, key));
}

std::vector<Record> PartsOf(const Record& record) {
  const auto list = std::ranges::find_if(record, &Field::is_list);
  if (list == record.end()) return {};
  std::vector<Record> parts = std::get<std::vector<Record>>(list->value);
  for (Record& part : parts)
    part.insert(part.begin(), record.begin(),
                std::ranges::find(record, "references", &Field::key));
  return parts;
}

}  // namespace pagesim
