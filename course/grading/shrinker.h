#ifndef PAGESIM_COURSE_GRADING_SHRINKER_H_
#define PAGESIM_COURSE_GRADING_SHRINKER_H_

#include <chrono>
#include <optional>
#include <string>
#include <vector>

#include "absl/functional/function_ref.h"
#include "course/grading/rubric.h"

namespace pagesim {

// A reference string, and the run that serves it rightly.
struct Example {
  // Its events are left out.
  static Example Of(const Check& check);

  std::vector<Access> accesses;
  RunConfig expected;
};

struct Failure {
  Example example;
  Position at;  // The first reference at which it shows.
};

// Looks for a simpler example that fails too: with fewer references, pages,
// frames and writes, and less lookahead. `fails_at` tries one. Returns nothing
// if it has found none by `deadline`.
std::optional<Failure> Shrink(
    Failure failure,
    absl::FunctionRef<std::optional<Position>(const Example&)> fails_at,
    std::chrono::steady_clock::time_point deadline);

// A string of up to so many references is short enough to be typed and drawn.
inline constexpr size_t kMostTyped = 40;

// How a command line gives an example's references, and a run's sizes.
std::string RefsFlag(const Example& example);
std::string SizeFlags(const RunConfig& run);

}  // namespace pagesim

#endif  // PAGESIM_COURSE_GRADING_SHRINKER_H_
