// What a student must be told in order to work a run by hand.

#ifndef PAGESIM_REPORT_STEPS_RULES_H_
#define PAGESIM_REPORT_STEPS_RULES_H_

#include <string>

#include "vm/run_config.h"

namespace pagesim {

// The policy's exact rule, with the values of its parameters.
std::string RuleOfPolicy(const RunConfig& config);

// What a strong lookahead of so many pages means for a victim.
std::string RuleOfLookahead(uint64_t pages);

}  // namespace pagesim

#endif  // PAGESIM_REPORT_STEPS_RULES_H_
