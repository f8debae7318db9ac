#include "report/record_json.h"

#include <string>
#include <utility>
#include <vector>

#include "base/status.h"
#include "base/text.h"

namespace pagesim {
namespace {

absl::StatusOr<Record> RecordFrom(const nlohmann::ordered_json& object,
                                  bool may_have_parts) {
  if (!object.is_object()) return Error("it is not an object");
  Record record;
  for (const auto& [key, value] : object.items()) {
    if (value.is_number_unsigned()) {
      record.emplace_back(key, value.get<uint64_t>());
    } else if (value.is_number_float()) {
      record.emplace_back(key, value.get<double>());
    } else if (value.is_boolean()) {
      record.emplace_back(key, value.get<bool>());
    } else if (value.is_string()) {
      record.emplace_back(key, value.get<std::string>());
    } else if (value.is_array() && may_have_parts) {
      std::vector<Record> parts;
      for (const nlohmann::ordered_json& part : value) {
        PAGESIM_ASSIGN_OR_RETURN(parts.emplace_back(), RecordFrom(part, false));
      }
      record.emplace_back(key, std::move(parts));
    } else {
      return Error(Quoted(key), " has a value that pagesim never writes");
    }
  }
  std::vector<const char*> keys = {Has(record, "start") ? "start" : "process",
                                   "references", "faults", "loads"};
  if (may_have_parts)
    keys = {"trace", "policy", "frames", "references", "faults", "loads"};
  if (Has(record, "is_lower_bound"))
    keys = {"trace", "policy", "frames", "references", "cost"};
  for (const char* key : keys) {
    if (!Has(record, key)) return Error("it has no ", Quoted(key));
  }
  return record;
}

}  // namespace

absl::StatusOr<Record> ResultFromJson(const nlohmann::ordered_json& object) {
  return RecordFrom(object, /*may_have_parts=*/true);
}

uint64_t CountInJson(const nlohmann::ordered_json& object, const char* key) {
  return object.contains(key) && object[key].is_number_unsigned()
             ? object[key].get<uint64_t>()
             : 0;
}

}  // namespace pagesim
