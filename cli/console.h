// Results go to standard output; notes, errors and progress to standard error.

#ifndef PAGESIM_CLI_CONSOLE_H_
#define PAGESIM_CLI_CONSOLE_H_

#include <string>
#include <thread>

#include "absl/status/status.h"
#include "absl/strings/string_view.h"
#include "base/progress.h"

namespace pagesim {

absl::Status Print(absl::string_view text);

bool IsTerminalOutput();
size_t TerminalWidth();
bool WantsColour();

// One line, "pagesim: ...".
void Say(absl::string_view message);
// The same for any number of lines, such as a compiler's.
void SayLines(absl::string_view message);

// While it lives, shows how far a job has come, but only on a terminal and only
// once the job has taken a while.
class ProgressLine {
 public:
  explicit ProgressLine(std::string activity, bool shown = true);

  Progress* progress() { return &progress_; }

 private:
  Progress progress_;
  std::jthread painter_;
};

}  // namespace pagesim

#endif  // PAGESIM_CLI_CONSOLE_H_
