// What the player of player/ draws. The report and the playground share it.

#ifndef PAGESIM_REPORT_HTML_PLAYER_DATA_H_
#define PAGESIM_REPORT_HTML_PLAYER_DATA_H_

#include "nlohmann/json.hpp"
#include "report/steps/explanation.h"
#include "trace/trace.h"

namespace pagesim {

// What is the same at every step.
nlohmann::ordered_json RunForPlayer(const Trace& trace,
                                    const RunConfig& config);

// The steps, and the frames that they show.
nlohmann::ordered_json StepsForPlayer(const Explanation& explanation);

}  // namespace pagesim

#endif  // PAGESIM_REPORT_HTML_PLAYER_DATA_H_
