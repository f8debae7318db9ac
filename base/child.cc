#include "base/child.h"

#include <fcntl.h>
#include <poll.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/wait.h>

#include <algorithm>
#include <array>
#include <csignal>
#include <cstdlib>

#include "absl/strings/match.h"
#include "absl/strings/str_split.h"
#include "base/descriptor.h"
#include "base/status.h"
#include "base/text.h"

namespace pagesim {
namespace {

constexpr int kNoSuchProgram = 127;

// What a child sends on one pipe, up to a limit. The rest is read and dropped.
struct Inbox {
  Descriptor from_child;
  Descriptor to_parent;
  std::string& text;
  size_t most;
  bool keeps_end = false;

  bool Open() {
    std::array<int, 2> ends{};
    if (pipe2(ends.data(), O_CLOEXEC) != 0) return false;
    from_child = Descriptor(ends[0]);
    to_parent = Descriptor(ends[1]);
    return fcntl(ends[0], F_SETFL, O_NONBLOCK) == 0;
  }

  // Returns whether there was anything.
  bool Collect() {
    std::array<char, 65536> buffer;
    const ssize_t count = read(from_child.get(), buffer.data(), buffer.size());
    if (count == 0) from_child = Descriptor();
    if (count <= 0) return false;
    text.append(buffer.data(), static_cast<size_t>(count));
    if (text.size() > most)
      text.erase(keeps_end ? 0 : most, text.size() - most);
    return true;
  }
};

// It stays a zombie, so that its group's number is not given to another.
bool HasEnded(pid_t child) {
  siginfo_t info{};
  return waitid(P_PID, static_cast<id_t>(child), &info,
                WEXITED | WNOHANG | WNOWAIT) != 0 ||
         info.si_pid != 0;
}

// The child does not run on if we are killed.
absl::StatusOr<pid_t> Fork() {
  const pid_t child = fork();
  if (child < 0) return SystemError("cannot start a process");
  if (child == 0) prctl(PR_SET_PDEATHSIG, SIGKILL);
  return child;
}

// It points into `words`.
std::vector<char*> ArgvOf(std::vector<std::string>& words) {
  std::vector<char*> arguments(words.size() + 1);
  std::ranges::transform(words, arguments.begin(),
                         [](std::string& word) { return word.data(); });
  return arguments;
}

[[noreturn]] void Become(const std::vector<char*>& arguments) {
  execvp(arguments[0], arguments.data());
  _exit(kNoSuchProgram);
}

bool IsExecutable(const std::string& path) {
  struct stat status{};
  return stat(path.c_str(), &status) == 0 && S_ISREG(status.st_mode) &&
         access(path.c_str(), X_OK) == 0;
}

}  // namespace

bool ChildEnd::had_no_program() const {
  return WIFEXITED(status) && WEXITSTATUS(status) == kNoSuchProgram;
}

absl::StatusOr<ChildEnd> RunInChild(absl::FunctionRef<void(int)> work,
                                    std::chrono::milliseconds limit) {
  ChildEnd end;
  Inbox output{Descriptor(), Descriptor(), end.output, size_t{1} << 14};
  Inbox reply{Descriptor(), Descriptor(), end.reply, size_t{1} << 20, true};
  if (!output.Open() || !reply.Open()) return SystemError("cannot make a pipe");
  PAGESIM_ASSIGN_OR_RETURN(const pid_t child, Fork());
  if (child == 0) {
    setpgid(0, 0);
    dup2(open("/dev/null", O_RDONLY | O_CLOEXEC), STDIN_FILENO);
    dup2(output.to_parent.get(), STDOUT_FILENO);
    dup2(output.to_parent.get(), STDERR_FILENO);
    work(reply.to_parent.get());
    _exit(0);
  }
  output.to_parent = Descriptor();
  reply.to_parent = Descriptor();

  const auto deadline = std::chrono::steady_clock::now() + limit;
  while (!HasEnded(child) && !end.timed_out) {
    std::array<pollfd, 2> waits = {{{output.from_child.get(), POLLIN, 0},
                                    {reply.from_child.get(), POLLIN, 0}}};
    poll(waits.data(), waits.size(), reply.from_child.is_open() ? 20 : 1);
    output.Collect();
    reply.Collect();
    end.timed_out = std::chrono::steady_clock::now() > deadline;
  }
  kill(-child, SIGKILL);
  kill(child, SIGKILL);
  TEMP_FAILURE_RETRY(waitpid(child, &end.status, 0));
  for (Inbox* inbox : {&output, &reply}) {
    // A process that has left the group could go on writing for ever.
    for (int reads = 0; reads < 32 && inbox->Collect(); ++reads) {
    }
  }
  return end;
}

std::vector<std::string> CommandFromEnvironment(const char* variable,
                                                const char* otherwise) {
  const char* chosen = std::getenv(variable);
  std::vector<std::string> words =
      absl::StrSplit(chosen != nullptr ? chosen : "", ' ', absl::SkipEmpty());
  if (words.empty()) words = {otherwise};
  return words;
}

absl::StatusOr<ChildEnd> RunProgram(std::vector<std::string> words,
                                    std::chrono::milliseconds limit,
                                    absl::FunctionRef<void(int)> prepare) {
  const std::vector<char*> arguments = ArgvOf(words);
  return RunInChild(
      [&](int reply) {
        prepare(reply);
        Become(arguments);
      },
      limit);
}

absl::StatusOr<pid_t> StartProgram(std::vector<std::string> words,
                                   absl::FunctionRef<void()> prepare) {
  const std::vector<char*> arguments = ArgvOf(words);
  PAGESIM_ASSIGN_OR_RETURN(const pid_t child, Fork());
  if (child > 0) return child;
  prepare();
  Become(arguments);
}

absl::StatusOr<std::string> FindProgram(const std::string& name) {
  if (absl::StrContains(name, '/')) {
    if (IsExecutable(name)) return name;
    return Error("cannot run ", Quoted(name), ": it is not an executable file");
  }
  const char* folders = std::getenv("PATH");
  for (const absl::string_view folder :
       absl::StrSplit(folders != nullptr ? folders : "/usr/bin:/bin", ':')) {
    std::string path = absl::StrCat(folder.empty() ? "." : folder, "/", name);
    if (IsExecutable(path)) return path;
  }
  return Error("cannot run ", Quoted(name), ": it is not on the PATH",
               IsExecutable(name) ? absl::StrCat("; try ./", name) : "");
}

void LimitWritableMemory(uint64_t bytes) {
  const rlimit limit = {bytes, bytes};
  setrlimit(RLIMIT_DATA, &limit);
}

}  // namespace pagesim
