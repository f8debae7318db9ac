// Finds where two policies part, and makes that easy to see. It runs both in
// this process.

#ifndef PAGESIM_COURSE_GRADING_COUNTEREXAMPLE_H_
#define PAGESIM_COURSE_GRADING_COUNTEREXAMPLE_H_

#include <chrono>
#include <optional>
#include <string>

#include "absl/functional/function_ref.h"
#include "absl/status/statusor.h"
#include "course/grading/rubric.h"

namespace pagesim {

// Is told before each run of the submission how to make that run again, for
// when it never returns.
using OnAttempt = absl::FunctionRef<void(const std::string&)>;

// Nothing if `submitted` evicts what `check` expects. Otherwise a short string
// on which it does not, with both tables. Shrinking stops at `deadline`.
absl::StatusOr<std::optional<std::string>> FindCounterexample(
    const PolicyChoice& submitted, const Check& check,
    std::chrono::steady_clock::time_point deadline, OnAttempt on_attempt);

}  // namespace pagesim

#endif  // PAGESIM_COURSE_GRADING_COUNTEREXAMPLE_H_
