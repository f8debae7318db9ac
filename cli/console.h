// Results go to standard output; notes, errors and progress to standard error.

#ifndef PAGESIM_CLI_CONSOLE_H_
#define PAGESIM_CLI_CONSOLE_H_

#include <atomic>
#include <string>
#include <thread>

#include "absl/status/status.h"
#include "absl/strings/string_view.h"
#include "experiment/audience.h"

namespace pagesim {

absl::Status Print(absl::string_view text);

bool IsTerminalOutput();
size_t TerminalWidth();
size_t HelpWidth();
// As Wrapped, at that width.
std::string WrappedHelp(absl::string_view text, absl::string_view lead = "",
                        size_t indent = 0);
bool WantsColour();

// Prints "pagesim: ...", which a terminal gets wrapped to its width.
void Say(absl::string_view message);
// The same for any number of lines, such as a compiler's.
void SayLines(absl::string_view message);

// The user of the command line.
Audience& Terminal();

// While it lives, shows how far a job has come and how long it has taken, but
// only on a terminal and only after a while. Until its total is known, it
// counts the job's `unit`s.
class ProgressLine : public Activity {
 public:
  explicit ProgressLine(std::string activity, bool shown = true,
                        const char* unit = "reference");

  void StartClock() override { shows_only_time_ = true; }

 private:
  void Paint(const std::stop_token& stop);

  std::string activity_;
  const char* unit_;
  std::atomic<bool> shows_only_time_ = false;
  std::jthread painter_;
};

}  // namespace pagesim

#endif  // PAGESIM_CLI_CONSOLE_H_
