#ifndef PAGESIM_COURSE_GRADING_GRADE_REPORT_H_
#define PAGESIM_COURSE_GRADING_GRADE_REPORT_H_

#include <span>
#include <string>

#include "course/grading/grader.h"

namespace pagesim {

// Each case, with the feedback on the first that fails.
std::string GradeAsText(const Grade& grade, const Rubric& rubric);
std::string GradeAsGradescope(const Grade& grade, const Rubric& rubric);
std::string GradeAsPrairieLearn(const Grade& grade, const Rubric& rubric);

std::string GradesAsJunit(std::span<const Grade> grades, const Rubric& rubric);
std::string GradesAsCsv(std::span<const Grade> grades, const Rubric& rubric);

}  // namespace pagesim

#endif  // PAGESIM_COURSE_GRADING_GRADE_REPORT_H_
