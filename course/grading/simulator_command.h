// How to run a simulator that a student has written from scratch.

#ifndef PAGESIM_COURSE_GRADING_SIMULATOR_COMMAND_H_
#define PAGESIM_COURSE_GRADING_SIMULATOR_COMMAND_H_

#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "course/grading/printed_counts.h"
#include "trace/format.h"
#include "vm/run_config.h"

namespace pagesim {

struct SimulatorCommand {
  // Splits a line into words at spaces, but not within quotes. That is all: no
  // shell ever sees it.
  static absl::StatusOr<std::vector<std::string>> ParseWords(
      absl::string_view line);
  // A format that we can write.
  static absl::StatusOr<const Format*> ParseFormat(absl::string_view name);

  bool Mentions(absl::string_view placeholder) const;
  // Its words, with the placeholders filled in.
  std::vector<std::string> For(const RunConfig& run,
                               const std::string& trace_path) const;

  std::vector<std::string> words;
  const Format* format =
      nullptr;  // That it reads. By default, that of each trace.
  std::vector<RequiredCount> counts = {};
};

}  // namespace pagesim

#endif  // PAGESIM_COURSE_GRADING_SIMULATOR_COMMAND_H_
