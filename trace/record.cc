#include "trace/record.h"

#include <fcntl.h>
#include <sys/prctl.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <csignal>
#include <cstdlib>
#include <cstring>
#include <utility>

#include "absl/strings/match.h"
#include "absl/strings/str_split.h"
#include "base/child.h"
#include "base/descriptor.h"
#include "base/status.h"
#include "base/text.h"
#include "trace/format.h"
#include "trace/native/native.h"

namespace pagesim {
namespace {

bool IsExecutable(const std::string& path) {
  struct stat status{};
  return stat(path.c_str(), &status) == 0 && S_ISREG(status.st_mode) &&
         access(path.c_str(), X_OK) == 0;
}

// The trace travels on a descriptor of its own, so that nothing the program
// prints can get into it.
absl::StatusOr<pid_t> StartLackey(const std::vector<std::string>& command,
                                  const Descriptor& log) {
  const absl::StatusOr<std::string> valgrind = FindProgram("valgrind");
  if (!valgrind.ok())
    return Error(
        "record needs valgrind; on Debian or Ubuntu: sudo apt-get install "
        "valgrind");
  PAGESIM_RETURN_IF_ERROR(FindProgram(command[0]).status());
  std::vector<std::string> words = {*valgrind,
                                    "--command-line-only=yes",
                                    "--tool=lackey",
                                    "--trace-mem=yes",
                                    "--basic-counts=no",
                                    "--vgdb=no",
                                    "--child-silent-after-fork=yes",
                                    absl::StrCat("--log-fd=", log.get()),
                                    "--"};
  words.insert(words.end(), command.begin(), command.end());
  const std::vector<char*> arguments = ArgvOf(words);

  const pid_t child = fork();
  if (child < 0) return SystemError("cannot start valgrind");
  if (child == 0) {
    // It must not run on if we are killed.
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    fcntl(log.get(), F_SETFD, 0);
    execv(arguments[0], arguments.data());
    _exit(kNoSuchProgram);
  }
  return child;
}

// Lackey writes a line at a time. Waking for each would take longer than the
// tracing does, so this lets the pipe fill a little after a short read.
class PatientSource final : public ByteSource {
 public:
  explicit PatientSource(int descriptor)
      : source_(FromDescriptor(descriptor)) {}

  absl::StatusOr<size_t> Read(std::span<char> into) override {
    if (last_count_ < 16384) usleep(1000);
    PAGESIM_ASSIGN_OR_RETURN(last_count_, source_->Read(into));
    return last_count_;
  }

 private:
  std::unique_ptr<ByteSource> source_;
  size_t last_count_ = 0;
};

// A program that fails or crashes has still made a true trace. One that was
// killed or interrupted has made part of one.
absl::Status JudgeEnd(int status, const std::string& program,
                      const ReadOptions& options) {
  if (WIFSIGNALED(status)) {
    const int signal = WTERMSIG(status);
    const std::string how =
        absl::StrCat(program, " ended by a signal: ", strsignal(signal));
    if (signal == SIGKILL || signal == SIGINT || signal == SIGTERM)
      return Error(how, "; the trace is incomplete, and was not saved");
    options.note(how);
  } else if (WEXITSTATUS(status) != 0) {
    options.note(
        absl::StrCat(program, " exited with status ", WEXITSTATUS(status)));
  }
  return absl::OkStatus();
}

}  // namespace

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

absl::Status RecordProgram(const std::vector<std::string>& command,
                           const ReadOptions& options, ByteSink& sink) {
  std::array<int, 2> ends{};
  if (pipe2(ends.data(), O_CLOEXEC) != 0)
    return SystemError("cannot make a pipe");
  Input input(std::make_unique<PatientSource>(ends[0]));
  const absl::StatusOr<pid_t> child = StartLackey(command, Descriptor(ends[1]));
  PAGESIM_RETURN_IF_ERROR(child.status());

  TraceLabels labels;
  const std::unique_ptr<TraceWriter> writer = MakeNativeWriter(labels, sink);
  Emitter out(options, labels, *writer);
  const absl::Status reading = FindFormat("lackey").value()->read(input, out);
  const bool stopped_early = !reading.ok() || out.done();
  if (stopped_early) kill(*child, SIGKILL);
  int status = 0;
  TEMP_FAILURE_RETRY(waitpid(*child, &status, 0));

  if (!stopped_early)
    PAGESIM_RETURN_IF_ERROR(JudgeEnd(status, command[0], options));
  PAGESIM_RETURN_IF_ERROR(At("valgrind's output", reading));
  if (out.empty()) return Error("valgrind could not run ", Quoted(command[0]));
  PAGESIM_RETURN_IF_ERROR(out.Finish());
  PAGESIM_RETURN_IF_ERROR(writer->Finish());
  return sink.Commit();
}

}  // namespace pagesim
