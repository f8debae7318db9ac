// Grades submissions, each case in a process of its own. That keeps a mistake
// from spoiling other grades. It is no defence against malice.

#ifndef PAGESIM_COURSE_GRADING_GRADER_H_
#define PAGESIM_COURSE_GRADING_GRADER_H_

#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "course/grading/rubric.h"
#include "course/grading/submissions.h"
#include "host/child.h"

namespace pagesim {

struct Grade {
  struct Verdict {
    bool passed = false;
    std::string feedback;  // Printable lines.
    // If not, the submission was missing or did not compile.
    bool could_run = true;
    // For a simulator, the keys of the counts that were compared.
    std::vector<std::string> compared = {};
  };

  std::string name;
  std::string warnings;           // The compiler's.
  std::vector<Verdict> verdicts;  // For each case.
  double score = 0;

  bool could_run() const {
    return std::ranges::any_of(verdicts, &Verdict::could_run);
  }
  bool passed() const {
    return std::ranges::all_of(verdicts, &Verdict::passed);
  }
};

// Refuses a case that any policy would pass. It also runs the teacher's own
// files, so that no student is blamed for a fault in them, or for their time.
absl::Status TryOutRubric(Rubric& rubric);

// "does not finish within ...", for a child that has timed out.
std::string HowItTimedOut(const ChildEnd& end, const Rubric& rubric);

// An error is never the submission's fault.
absl::StatusOr<Grade> GradeSubmission(const Submission& submission,
                                      const Rubric& rubric);

}  // namespace pagesim

#endif  // PAGESIM_COURSE_GRADING_GRADER_H_
