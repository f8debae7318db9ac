// The way back from a result in JSON to its record.

#ifndef PAGESIM_REPORT_RECORD_JSON_H_
#define PAGESIM_REPORT_RECORD_JSON_H_

#include <cstdint>
#include <nlohmann/json.hpp>

#include "absl/status/statusor.h"
#include "report/record.h"

namespace pagesim {

absl::StatusOr<Record> ResultFromJson(const nlohmann::ordered_json& object);

// The whole number under `key`, or 0 if there is none.
uint64_t CountInJson(const nlohmann::ordered_json& object, const char* key);

}  // namespace pagesim

#endif  // PAGESIM_REPORT_RECORD_JSON_H_
