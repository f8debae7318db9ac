#ifndef PAGESIM_COURSE_QUIZ_ROSTER_H_
#define PAGESIM_COURSE_QUIZ_ROSTER_H_

#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "absl/strings/string_view.h"

namespace pagesim {

struct Student {
  std::string id;  // The exercises depend on this alone.
  std::string name = {};

  // "s1", or "Ann (s1)".
  std::string Label() const {
    return name.empty() ? id : name + " (" + id + ")";
  }
};

// Each is a name in the header, or a number from 1. Without the first, a whole
// line is an id.
struct RosterColumns {
  std::string id;
  std::string name;
};

// A list of students, one on each line.
struct Roster {
  // A header, such as `id,name`, is no student, and nor is a title above it.
  static absl::StatusOr<Roster> Parse(absl::string_view text,
                                      const RosterColumns& columns);

  std::vector<Student> students;
  std::vector<std::string> notes;  // On what was skipped, or is in doubt.
};

}  // namespace pagesim

#endif  // PAGESIM_COURSE_QUIZ_ROSTER_H_
