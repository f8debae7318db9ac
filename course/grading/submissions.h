#ifndef PAGESIM_COURSE_GRADING_SUBMISSIONS_H_
#define PAGESIM_COURSE_GRADING_SUBMISSIONS_H_

#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "course/grading/rubric.h"

namespace pagesim {

struct Submission {
  std::string name;
  std::string path;  // A policy's file, or a student's folder.

  // It is a PolicyFailure if there is no such file, or if there are several.
  absl::StatusOr<std::string> PolicyFileFor(const GradedCase& graded,
                                            const Rubric& rubric) const;
};

// Each folder in `folder` is a submission, and so is each policy's file. They
// come in order of name. But if `folder` holds one student's work, it is itself
// the only submission.
absl::StatusOr<std::vector<Submission>> SubmissionsIn(const std::string& folder,
                                                      const Rubric& rubric);

}  // namespace pagesim

#endif  // PAGESIM_COURSE_GRADING_SUBMISSIONS_H_
