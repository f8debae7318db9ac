// The events of an explanation, in words.

#ifndef PAGESIM_REPORT_STEPS_EXPLANATION_EVENTS_H_
#define PAGESIM_REPORT_STEPS_EXPLANATION_EVENTS_H_

#include <string>

#include "report/steps/explanation.h"

namespace pagesim {

// One word, for programs to read.
const char* NameOfKind(Event::Kind kind);

// Such as "p1 unmaps pages 3 to 9, which frees 2 pages and 1 frame".
std::string Describe(const Explanation::EventOutcome& outcome);

}  // namespace pagesim

#endif  // PAGESIM_REPORT_STEPS_EXPLANATION_EVENTS_H_
