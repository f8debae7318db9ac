#ifndef PAGESIM_COURSE_GRADING_SIMULATOR_CASE_H_
#define PAGESIM_COURSE_GRADING_SIMULATOR_CASE_H_

#include <string>

#include "absl/status/statusor.h"
#include "course/grading/grader.h"

namespace pagesim {

// Why a case cannot be run with its command, if it cannot.
absl::Status CheckSuitsCommand(const GradedCase& graded);

// Runs the case's command in `folder` for each check, and compares the counts
// that it prints with ours. A failure is shrunk. An error is never the
// submission's fault.
absl::StatusOr<Grade::Verdict> RunSimulatorCase(const std::string& folder,
                                                const GradedCase& graded,
                                                const Rubric& rubric);

}  // namespace pagesim

#endif  // PAGESIM_COURSE_GRADING_SIMULATOR_CASE_H_
