#ifndef PAGESIM_COURSE_QUIZ_ROSTER_H_
#define PAGESIM_COURSE_QUIZ_ROSTER_H_

#include <string>
#include <vector>

#include "absl/strings/string_view.h"

namespace pagesim {

// A list of students, one on each line.
struct Roster {
  // A header, such as `id,name`, is no student, and nor is a title above it.
  static Roster Parse(absl::string_view text);

  std::vector<std::string> students;  // Each is a whole line.
  std::vector<std::string> skipped;
};

}  // namespace pagesim

#endif  // PAGESIM_COURSE_QUIZ_ROSTER_H_
