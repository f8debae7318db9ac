#include "host/process_status.h"

#include <unistd.h>

#include <csignal>
#include <filesystem>
#include <fstream>
#include <sstream>

#include "absl/strings/numbers.h"
#include "absl/strings/str_cat.h"

namespace pagesim {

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

ProcessStatus ProcessStatus::Of(pid_t process) {
  return ProcessStatus(absl::StrCat("/proc/", process));
}

ProcessStatus::ProcessStatus(const std::string& folder) {
  std::string line;
  std::getline(std::ifstream(folder + "/stat"), line, '\0');
  // The name comes before these fields, and may hold any character.
  std::istringstream fields(line.substr(line.rfind(')') + 1));
  fields >> state >> parent;
  constexpr int kFirstTime = 14;
  for (int field = 5; field < kFirstTime; ++field) fields >> line;
  // The second pair is of the children that it has waited for.
  for (double* seconds : {&in_user, &in_kernel, &in_user, &in_kernel}) {
    double ticks = 0;
    fields >> ticks;
    *seconds += ticks / static_cast<double>(sysconf(_SC_CLK_TCK));
  }
  // Its priority and its niceness come first.
  fields >> line >> line >> threads;
}

void KillAll(absl::FunctionRef<std::vector<pid_t>()> list) {
  // A process may fork while the list is being made.
  constexpr int kMostRounds = 1000;
  for (int round = 0; round < kMostRounds; ++round) {
    bool any_lives = false;
    for (const pid_t process : list()) {
      const bool has_ended = ProcessStatus::Of(process).has_ended();
      any_lives |= kill(process, SIGKILL) == 0 && !has_ended;
    }
    if (!any_lives) return;
    usleep(1000);
  }
}

}  // namespace pagesim
