#ifndef PAGESIM_COURSE_GRADING_SUBMISSIONS_H_
#define PAGESIM_COURSE_GRADING_SUBMISSIONS_H_

#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "course/grading/rubric.h"

namespace pagesim {

struct Submission {
  std::string name;
  // A policy's file, or the folder of a whole simulator. It is empty if there
  // is nothing to grade, and `problem` then says why.
  std::string path;
  std::string problem;
};

// Each folder in `folder` is a submission, and so is each policy's file. In
// order of name.
absl::StatusOr<std::vector<Submission>> SubmissionsIn(const std::string& folder,
                                                      const Rubric& rubric);

}  // namespace pagesim

#endif  // PAGESIM_COURSE_GRADING_SUBMISSIONS_H_
