#ifndef PAGESIM_REPORT_STEPS_STORY_JSON_H_
#define PAGESIM_REPORT_STEPS_STORY_JSON_H_

#include <string>

#include "nlohmann/json.hpp"
#include "report/steps/story.h"

namespace pagesim {

// One of the results of `explain --output json`.
nlohmann::ordered_json JsonOf(const Story& story);

// What `explain` prints, given each story's trace.
std::string StoriesJson(std::span<const std::string> traces,
                        std::span<const Story> stories);

// {"schema": 1, "results": `results`}, as text.
std::string ResultsJson(nlohmann::ordered_json results);

// In ASCII, whatever bytes its strings hold.
std::string Dump(const nlohmann::ordered_json& json, int indent = -1);

}  // namespace pagesim

#endif  // PAGESIM_REPORT_STEPS_STORY_JSON_H_
