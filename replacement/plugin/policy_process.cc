#include "replacement/plugin/policy_process.h"

#include <sys/socket.h>
#include <sys/wait.h>

#include <array>
#include <csignal>
#include <filesystem>

#include "base/status.h"
#include "host/child.h"
#include "host/whole_file.h"

namespace pagesim {

absl::StatusOr<std::unique_ptr<PolicyProcess>> PolicyProcess::Start(
    const Launch& launch) {
  std::unique_ptr<PolicyProcess> process(new PolicyProcess());
  std::vector<std::string> command = launch.command;
  if (!launch.files.empty()) {
    PAGESIM_ASSIGN_OR_RETURN(TemporaryFolder folder, TemporaryFolder::Make());
    for (const auto& [name, bytes] : launch.files) {
      const auto path = std::filesystem::path(folder.path()) / name;
      std::error_code ignored;
      std::filesystem::create_directories(path.parent_path(), ignored);
      PAGESIM_RETURN_IF_ERROR(WriteWholeFile(path, bytes));
    }
    launch.complete(folder.path(), command);
    process->files_ = std::move(folder);
  }
  // Unlike a pipe, a socket can be written to with no risk of SIGPIPE.
  std::array<int, 2> ends{};
  if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends.data()) != 0)
    return SystemError("cannot make a pipe");
  process->socket_ = Descriptor(ends[0]);
  const Descriptor far_end(ends[1]);
  const timeval pause = {.tv_sec = 0, .tv_usec = 100'000};
  for (const int option : {SO_RCVTIMEO, SO_SNDTIMEO})
    setsockopt(ends[0], SOL_SOCKET, option, &pause, sizeof(pause));
  const auto connect = [&] {
    dup2(far_end.get(), STDIN_FILENO);
    dup2(far_end.get(), STDOUT_FILENO);
  };
  PAGESIM_ASSIGN_OR_RETURN(process->child_,
                           StartProgram(std::move(command), connect));
  clock_getcpuclockid(process->child_, &process->clock_);
  return process;
}

PolicyProcess::~PolicyProcess() {
  if (child_ < 0) return;
  // It gets a moment to end by itself, and so to close the policy's files.
  const auto deadline =
      std::chrono::steady_clock::now() + std::chrono::seconds(1);
  shutdown(socket_.get(), SHUT_WR);
  while (ReceiveUntil(deadline)) {
  }
  kill(child_, SIGKILL);
  TEMP_FAILURE_RETRY(waitpid(child_, nullptr, 0));
}

// Our lines are short and are answered one by one, so the socket has room.
void PolicyProcess::Send(absl::string_view line) const {
  TEMP_FAILURE_RETRY(
      send(socket_.get(), line.data(), line.size(), MSG_NOSIGNAL));
}

std::optional<std::string> PolicyProcess::Receive(
    absl::FunctionRef<bool()> keep_waiting) {
  // A longer line is cut, so that it cannot fill our memory.
  constexpr size_t kLongestLine = 65536;
  while (keep_waiting()) {
    if (const size_t end = std::min(unread_.find('\n'), kLongestLine);
        end < unread_.size()) {
      std::string line = unread_.substr(0, end);
      unread_.erase(0, end + 1);
      return line;
    }
    std::array<char, 4096> buffer;
    const ssize_t count = recv(socket_.get(), buffer.data(), buffer.size(), 0);
    if (count > 0) {
      unread_.append(buffer.data(), static_cast<size_t>(count));
    } else if (count == 0 || (errno != EINTR && errno != EAGAIN)) {
      break;
    }
  }
  return std::nullopt;
}

}  // namespace pagesim
