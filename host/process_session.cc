#include "host/process_session.h"

#include <unistd.h>

#include <csignal>
#include <string>
#include <vector>

#include "absl/strings/str_cat.h"
#include "host/process_status.h"

namespace pagesim {
namespace {

std::vector<pid_t> MembersOfSession(pid_t leader) {
  std::vector<pid_t> members = IdsInFolder("/proc");
  std::erase_if(members, [&](pid_t id) { return getsid(id) != leader; });
  return members;
}

}  // namespace

SessionUsage UsageOfSession(pid_t leader) {
  SessionUsage usage;
  for (const pid_t member : MembersOfSession(leader)) {
    const std::string folder = absl::StrCat("/proc/", member);
    const ProcessStatus status(folder);
    usage.seconds += status.in_user + status.in_kernel;
    if (member != leader) usage.user_seconds_of_others += status.in_user;
    for (const pid_t thread : IdsInFolder(folder + "/task"))
      usage.is_runnable =
          usage.is_runnable ||
          ProcessStatus(absl::StrCat(folder, "/task/", thread)).state == 'R';
  }
  return usage;
}

void KillSession(pid_t leader) {
  kill(-leader, SIGKILL);
  KillAll([&] { return MembersOfSession(leader); });
}

}  // namespace pagesim
