#ifndef PAGESIM_REPORT_JSON_TEXT_H_
#define PAGESIM_REPORT_JSON_TEXT_H_

#include <nlohmann/json.hpp>
#include <string>

namespace pagesim {

// The text is ASCII whatever bytes the strings hold, so that no name from a
// trace can become a terminal escape.
inline std::string JsonText(const nlohmann::ordered_json& json,
                            int indent = -1) {
  return json.dump(indent, ' ', /*ensure_ascii=*/true,
                   nlohmann::ordered_json::error_handler_t::replace);
}

}  // namespace pagesim

#endif  // PAGESIM_REPORT_JSON_TEXT_H_
