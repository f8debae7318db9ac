// What /proc says of processes. proc(5) describes it.

#ifndef PAGESIM_HOST_PROCESS_STATUS_H_
#define PAGESIM_HOST_PROCESS_STATUS_H_

#include <sys/types.h>

#include <string>
#include <vector>

#include "absl/functional/function_ref.h"

namespace pagesim {

// The processes in /proc, or the threads in a process's folder `task`.
std::vector<pid_t> IdsInFolder(const std::string& folder);

struct ProcessStatus {
  static ProcessStatus Of(pid_t process);
  // `folder` is that of a process or of a thread.
  explicit ProcessStatus(const std::string& folder);

  // A process whose first thread has ended looks like a zombie too.
  bool has_ended() const {
    return (state == 'Z' || state == 'X') && threads <= 1;
  }

  char state = 'X';  // Dead, if it could not be read.
  pid_t parent = 0;
  long threads = 0;
  // Seconds of processor time in each mode.
  double in_user = 0;
  double in_kernel = 0;
};

// Kills the processes that `list` gives, and gives them a moment to go.
void KillAll(absl::FunctionRef<std::vector<pid_t>()> list);

}  // namespace pagesim

#endif  // PAGESIM_HOST_PROCESS_STATUS_H_
