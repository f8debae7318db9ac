// Work done in a process of its own.

#ifndef PAGESIM_HOST_CHILD_H_
#define PAGESIM_HOST_CHILD_H_

#include <sys/types.h>

#include <cstdint>
#include <string>
#include <vector>

#include "absl/functional/function_ref.h"
#include "absl/status/statusor.h"

namespace pagesim {

// A child is charged only for the processor time that it and its own children
// use, so a busy machine does not change whether it finishes.
struct TimeLimit {
  double seconds;
  // The child is our own code, and talks to the user's code in its children.
  // Only their time in user mode is charged, since the kernel's goes on the
  // talking.
  bool spares_talking = false;

  // How long it may go on without wanting a processor, as when it sleeps or is
  // deadlocked.
  double seconds_of_waiting() const { return 5 * seconds + 5; }
};

struct ChildEnd {
  int status = 0;  // As waitpid gives it.
  bool timed_out = false;
  bool waited_too_long = false;  // If so, that is why it timed out.
  double seconds_charged = 0;    // As last sampled.
  std::string output;  // The start of what it printed, on either stream.
  std::string reply;   // If that is long, its end.

  bool succeeded() const { return status == 0 && !timed_out; }
  // Its program could not be started.
  bool had_no_program() const;
};

// Forks, and calls `work` in the child with a descriptor for its reply. The
// child has no standard input, and a $TMPDIR of its own. It is killed at the
// limit. When it ends, or we do, its own children are killed and its temporary
// files removed.
absl::StatusOr<ChildEnd> RunInChild(absl::FunctionRef<void(int)> work,
                                    TimeLimit limit);

// Runs a program on the PATH in such a child, with no shell. The child first
// calls `prepare` as it would `work`.
absl::StatusOr<ChildEnd> RunProgram(
    std::vector<std::string> words, TimeLimit limit,
    absl::FunctionRef<void(int)> prepare = [](int /*reply*/) {});

// Starts a program that runs beside us, and dies if we do. The child first
// calls `prepare`. The caller must wait for it.
absl::StatusOr<pid_t> StartProgram(std::vector<std::string> words,
                                   absl::FunctionRef<void()> prepare);

// The file that exec would run for `name`.
absl::StatusOr<std::string> FindProgram(const std::string& name);

// Limits the memory that this process, and each that it starts, can write to.
// Address space that is only reserved does not count, as Java's runtime
// reserves gigabytes.
void LimitWritableMemory(uint64_t bytes);

// The words of a variable such as $CC, or `otherwise` if it has none.
std::vector<std::string> CommandFromEnvironment(const char* variable,
                                                const char* otherwise);

}  // namespace pagesim

#endif  // PAGESIM_HOST_CHILD_H_
