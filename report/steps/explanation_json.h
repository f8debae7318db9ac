#ifndef PAGESIM_REPORT_STEPS_EXPLANATION_JSON_H_
#define PAGESIM_REPORT_STEPS_EXPLANATION_JSON_H_

#include <string>

#include "nlohmann/json.hpp"
#include "report/steps/explanation.h"

namespace pagesim {

// One of the results of `explain --output json`.
nlohmann::ordered_json JsonOf(const Explanation& explanation);

// What `explain` prints, given each explanation's trace.
std::string ExplanationsJson(std::span<const std::string> traces,
                             std::span<const Explanation> explanations);

}  // namespace pagesim

#endif  // PAGESIM_REPORT_STEPS_EXPLANATION_JSON_H_
