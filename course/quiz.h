// Seeded exercises: fill in the frames for a reference string.

#ifndef PAGESIM_COURSE_QUIZ_H_
#define PAGESIM_COURSE_QUIZ_H_

#include <array>
#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "base/progress.h"
#include "report/document.h"
#include "report/steps/story.h"

namespace pagesim {

enum class QuizKind : uint8_t {
  kAny,
  kDiffer,  // No two policies fault equally often.
  kBelady,  // The first policy faults more with one more frame.
};

// In the order of the enumerators.
inline constexpr std::array kQuizKindNames = {"any", "differ", "belady"};

struct Quiz {
  std::vector<PolicyChoice> policies;
  uint64_t frames = 3;
  uint64_t lookahead = 0;
  uint64_t pages = 0;
  uint64_t length = 0;
  uint64_t questions = 1;
  double write_share = 0;
  uint64_t seed = 1;
  QuizKind kind = QuizKind::kAny;
};

struct Exercise {
  std::string student;
  uint64_t number;  // From 1.
  std::vector<Access> references;
  std::vector<Story> answers;
};

// A student's exercises depend on the quiz and the id, not on who else is
// listed. Should two students get the same string, that is an error.
absl::StatusOr<std::vector<Exercise>> MakeExercises(
    const Quiz& quiz, std::span<const std::string> students,
    Progress* progress = nullptr);

Document DocumentOf(std::span<const Exercise> exercises, bool with_answers);
std::string JsonOf(std::span<const Exercise> exercises, bool with_answers);

}  // namespace pagesim

#endif  // PAGESIM_COURSE_QUIZ_H_
