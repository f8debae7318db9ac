// What a submission is tested on, and what each test is worth.

#ifndef PAGESIM_COURSE_GRADING_RUBRIC_H_
#define PAGESIM_COURSE_GRADING_RUBRIC_H_

#include <cstdint>
#include <memory>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "replacement/plugin/compile.h"
#include "trace/trace.h"
#include "vm/run_config.h"

namespace pagesim {

struct TestTrace {
  std::string name;
  std::shared_ptr<const Trace> trace;
};

// One comparison: a trace, and the run that gives the right victims.
struct Check {
  TestTrace input;
  RunConfig expected;
};

// Its points are for passing every check.
struct GradedCase {
  std::string name;
  double points = 1;
  std::string visibility = "visible";  // For Gradescope.
  std::vector<Check> checks = {};
};

struct Rubric {
  std::vector<GradedCase> cases;
  std::vector<std::string> inputs;  // The files that it was read from.
  std::string file;     // Which of the files in a student's folder to grade.
  double seconds = 10;  // For each case.
  uint64_t memory_bytes = uint64_t{512} << 20;

  double points() const;

  // Paths in the file are relative to it. docs/courses.md gives the format.
  static absl::StatusOr<Rubric> Read(const std::string& path, Warn warn);
};

absl::StatusOr<double> ParseSeconds(absl::string_view text);
absl::StatusOr<uint64_t> ParseMemoryLimit(absl::string_view text);

// Every combination. With no traces it takes built-in ones, and with no frames
// a few small sizes.
absl::StatusOr<std::vector<Check>> ChecksFor(
    const PolicyChoice& against, const std::vector<TestTrace>& traces,
    std::vector<uint64_t> frames, std::vector<uint64_t> lookaheads, Warn warn);

}  // namespace pagesim

#endif  // PAGESIM_COURSE_GRADING_RUBRIC_H_
