#include "host/leftovers.h"

#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <atomic>
#include <climits>
#include <csignal>
#include <cstdlib>
#include <filesystem>
#include <mutex>
#include <set>

#include "absl/strings/numbers.h"
#include "absl/strings/str_cat.h"
#include "host/process_session.h"

namespace pagesim {
namespace {

constexpr std::array kFatalSignals = {SIGHUP,  SIGINT,  SIGQUIT, SIGTERM,
                                      SIGPIPE, SIGXCPU, SIGABRT};

std::atomic<const char*> unfinished_path = nullptr;
std::atomic<int> to_janitor = -1;
pid_t janitor = -1;
bool is_forked_child = false;

void ClearUpAndDie(int signal) {
  ClearUpLeftovers();
  std::signal(signal, SIG_DFL);
  std::raise(signal);
}

void CatchFatalSignals() {
  for (const int signal : kFatalSignals) {
    // One that is ignored, as under nohup, stays so.
    if (std::signal(signal, ClearUpAndDie) == SIG_IGN)
      std::signal(signal, SIG_IGN);
  }
}

// Each message is + or -, and then an entry: an absolute path, or the number of
// a session.
[[noreturn]] void BeJanitor(int socket) {
  setsid();
  for (const int signal : kFatalSignals) std::signal(signal, SIG_IGN);
  // Whoever reads our output must see its end when pagesim ends.
  dup2(socket, STDIN_FILENO);
  closefrom(STDOUT_FILENO);
  std::set<std::string> entries;
  std::array<char, PATH_MAX + 1> message;
  for (ssize_t size = 0;
       (size = TEMP_FAILURE_RETRY(
            read(STDIN_FILENO, message.data(), message.size()))) > 0;) {
    const std::string entry(message.data() + 1, static_cast<size_t>(size - 1));
    if (message[0] == '+') {
      entries.insert(entry);
    } else {
      entries.erase(entry);
    }
  }
  // The processes go first, as they may still be writing files.
  for (const std::string& entry : entries) {
    if (pid_t leader = 0; absl::SimpleAtoi(entry, &leader)) KillSession(leader);
  }
  for (const std::string& entry : entries) {
    std::error_code ignored;
    if (entry.starts_with('/')) std::filesystem::remove_all(entry, ignored);
  }
  _exit(0);
}

// If this fails, only an abrupt end leaves anything behind.
void StartJanitor() {
  std::array<int, 2> ends{};
  if (socketpair(AF_UNIX, SOCK_SEQPACKET | SOCK_CLOEXEC, 0, ends.data()) != 0)
    return;
  janitor = fork();
  if (janitor == 0) BeJanitor(ends[1]);
  close(ends[1]);
  to_janitor = ends[0];
  CatchFatalSignals();
  std::atexit(ClearUpLeftovers);
}

void TellJanitor(const std::string& message) {
  static std::once_flag started;
  if (is_forked_child) return;
  std::call_once(started, StartJanitor);
  TEMP_FAILURE_RETRY(
      send(to_janitor, message.data(), message.size(), MSG_NOSIGNAL));
}

}  // namespace

Leftover::Leftover(std::string entry) : entry_(std::move(entry)) {
  TellJanitor("+" + entry_);
}

Leftover::~Leftover() {
  if (!entry_.empty()) TellJanitor("-" + entry_);
}

Leftover Leftover::OfPath(const std::string& path) {
  std::error_code ignored;
  return Leftover(std::filesystem::absolute(path, ignored));
}

Leftover Leftover::OfSession(pid_t leader) {
  return Leftover(absl::StrCat(leader));
}

void LeaveLeftoversToParent() {
  is_forked_child = true;
  unfinished_path = nullptr;
  if (const int socket = to_janitor.exchange(-1); socket >= 0) close(socket);
}

void SetUnfinishedFile(const char* path) {
  unfinished_path = path;
  if (path != nullptr) CatchFatalSignals();
}

void ClearUpLeftovers() {
  if (const char* path = unfinished_path.exchange(nullptr)) unlink(path);
  const int socket = to_janitor.exchange(-1);
  if (socket < 0 || janitor < 0) return;
  shutdown(socket, SHUT_WR);
  TEMP_FAILURE_RETRY(waitpid(janitor, nullptr, 0));
}

}  // namespace pagesim
