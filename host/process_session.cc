#include "host/process_session.h"

#include <unistd.h>

#include <csignal>
#include <filesystem>
#include <fstream>
#include <sstream>
#include <string>
#include <vector>

#include "absl/strings/numbers.h"
#include "absl/strings/str_cat.h"

namespace pagesim {
namespace {

std::vector<pid_t> IdsInFolder(const std::string& folder) {
  std::vector<pid_t> ids;
  std::error_code error;
  for (std::filesystem::directory_iterator entry(folder, error), end;
       !error && entry != end; entry.increment(error)) {
    if (pid_t id = 0; absl::SimpleAtoi(entry->path().filename().string(), &id))
      ids.push_back(id);
  }
  return ids;
}

std::vector<pid_t> MembersOfSession(pid_t leader) {
  std::vector<pid_t> members = IdsInFolder("/proc");
  std::erase_if(members, [&](pid_t id) { return getsid(id) != leader; });
  return members;
}

// From /proc/ID/stat, which proc(5) describes.
struct ProcessStatus {
  explicit ProcessStatus(const std::string& folder) {
    std::string line;
    std::getline(std::ifstream(folder + "/stat"), line, '\0');
    // The name comes before these fields, and may hold any character.
    std::istringstream fields(line.substr(line.rfind(')') + 1));
    fields >> state;
    constexpr int kFirstTime = 14;
    for (int field = 4; field < kFirstTime; ++field) fields >> line;
    // The second pair is of the children that it has waited for.
    for (double* seconds : {&in_user, &in_kernel, &in_user, &in_kernel}) {
      double ticks = 0;
      fields >> ticks;
      *seconds += ticks / static_cast<double>(sysconf(_SC_CLK_TCK));
    }
  }

  char state = 'X';  // Dead, if it could not be read.
  // Seconds of processor time in each mode.
  double in_user = 0;
  double in_kernel = 0;
};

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
  // A process may fork while the list is being made.
  constexpr int kMostRounds = 1000;
  for (int round = 0; round < kMostRounds; ++round) {
    bool any_lives = false;
    for (const pid_t member : MembersOfSession(leader)) {
      const char state = ProcessStatus(absl::StrCat("/proc/", member)).state;
      any_lives |= kill(member, SIGKILL) == 0 && state != 'Z' && state != 'X';
    }
    if (!any_lives) return;
    usleep(1000);
  }
}

}  // namespace pagesim
