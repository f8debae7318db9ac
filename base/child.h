// Work done in a process of its own.

#ifndef PAGESIM_BASE_CHILD_H_
#define PAGESIM_BASE_CHILD_H_

#include <chrono>
#include <string>
#include <vector>

#include "absl/functional/function_ref.h"
#include "absl/status/statusor.h"

namespace pagesim {

struct ChildEnd {
  int status = 0;  // As waitpid gives it.
  bool timed_out = false;
  std::string output;  // The start of what it printed, on either stream.
  std::string reply;

  bool succeeded() const { return status == 0 && !timed_out; }
};

// Forks, and calls `work` in the child with a descriptor for its reply. The
// child has no standard input. It is killed at the limit, and its own children
// when it ends.
absl::StatusOr<ChildEnd> RunInChild(absl::FunctionRef<void(int)> work,
                                    std::chrono::milliseconds limit);

// The same for a program on the PATH, with no shell. It exits with
// kNoSuchProgram if it cannot start.
inline constexpr int kNoSuchProgram = 127;
absl::StatusOr<ChildEnd> RunProgram(std::vector<std::string> words,
                                    std::chrono::milliseconds limit);

// The words of a variable such as $CC, or `otherwise` if it has none.
std::vector<std::string> CommandFromEnvironment(const char* variable,
                                                const char* otherwise);

// For exec. It points into `words`.
std::vector<char*> ArgvOf(std::vector<std::string>& words);

}  // namespace pagesim

#endif  // PAGESIM_BASE_CHILD_H_
