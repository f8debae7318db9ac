// A child that has called setsid, with all that it has started. A process group
// would not do, because shells and `timeout` make groups of their own.

#ifndef PAGESIM_HOST_PROCESS_SESSION_H_
#define PAGESIM_HOST_PROCESS_SESSION_H_

#include <sys/types.h>

namespace pagesim {

struct SessionUsage {
  double seconds = 0;  // Of processor time.
  // The part of that which all but the leader have spent in user mode.
  double user_seconds_of_others = 0;
  // Some thread is running, or is waiting only for a processor.
  bool is_runnable = false;
};

SessionUsage UsageOfSession(pid_t leader);

// Kills each of its processes, and gives them a moment to go.
void KillSession(pid_t leader);

}  // namespace pagesim

#endif  // PAGESIM_HOST_PROCESS_SESSION_H_
