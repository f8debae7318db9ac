// Results in the words that two courses' scripts compare.

#ifndef PAGESIM_COURSE_COURSE_OUTPUT_H_
#define PAGESIM_COURSE_COURSE_OUTPUT_H_

#include <span>
#include <string>

#include "report/record.h"

namespace pagesim {

std::string AsMemsim(const Record& row);
std::string AsVmsim(const Record& row);

}  // namespace pagesim

#endif  // PAGESIM_COURSE_COURSE_OUTPUT_H_
