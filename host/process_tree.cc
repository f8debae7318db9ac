#include "host/process_tree.h"

#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <csignal>
#include <map>

#include "host/process_status.h"

namespace pagesim {

ProcessTree::ProcessTree() {
  earlier_children_ = Members();
  prctl(PR_SET_CHILD_SUBREAPER, 1);
}

ProcessTree::~ProcessTree() { prctl(PR_SET_CHILD_SUBREAPER, 0); }

std::vector<pid_t> ProcessTree::Members() const {
  std::map<pid_t, std::vector<pid_t>> children;
  for (const pid_t process : IdsInFolder("/proc")) {
    if (std::ranges::count(earlier_children_, process) == 0)
      children[ProcessStatus::Of(process).parent].push_back(process);
  }
  std::vector<pid_t> members = children[getpid()];
  for (size_t i = 0; i < members.size(); ++i)
    std::ranges::copy(children[members[i]], std::back_inserter(members));
  return members;
}

void ProcessTree::Signal(int signal) const {
  for (const pid_t member : Members()) kill(member, signal);
}

void ProcessTree::Kill() const {
  KillAll([this] { return Members(); });
}

void ProcessTree::ReapOrphans(pid_t own) const {
  while (true) {
    siginfo_t ended = {};
    waitid(P_ALL, 0, &ended, WEXITED | WNOHANG | WNOWAIT);
    if (ended.si_pid == 0 || ended.si_pid == own ||
        std::ranges::count(earlier_children_, ended.si_pid) > 0)
      return;
    waitpid(ended.si_pid, nullptr, 0);
  }
}

}  // namespace pagesim
