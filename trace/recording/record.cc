#include "trace/recording/record.h"

#include <sys/wait.h>
#include <unistd.h>

#include <csignal>
#include <cstring>
#include <optional>
#include <utility>

#include "base/status.h"
#include "base/text.h"
#include "host/descriptor.h"
#include "trace/format.h"
#include "trace/io/write_behind.h"
#include "trace/lru_filter.h"
#include "trace/native/native.h"
#include "trace/recording/launch.h"
#include "trace/recording/tool_messages.h"

namespace pagesim {
namespace {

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

absl::StatusOr<ProcessHistory> ReadLackey(Descriptor pipe, Emitter& out) {
  Input input(std::make_unique<PatientSource>(pipe.Release()));
  PAGESIM_RETURN_IF_ERROR(FindFormat("lackey").value()->read(input, out));
  return ProcessHistory{.has_ended = true};
}

// Says what the trace lacks.
absl::Status JudgeHistory(const ProcessHistory& history,
                          const Recording& recording,
                          const ReadOptions& options) {
  const std::string& program = recording.command[0];
  if (!history.has_ended &&
      (recording.follows_children || !history.has_called_exec))
    return Error("valgrind stopped before ", program,
                 " had ended, so the trace is incomplete and was not saved; "
                 "'valgrind --tool=none' may say why");
  if (recording.follows_children) return absl::OkStatus();
  if (history.has_called_exec)
    options.note(absl::StrCat(program,
                              " went on as another program, by exec; to record "
                              "that too, give --children"));
  if (history.forks > 0)
    options.note(absl::StrCat(program, " started ", history.forks,
                              history.forks == 1 ? " process" : " processes",
                              "; to record its children too, give --children"));
  return absl::OkStatus();
}

}  // namespace

absl::StatusOr<uint64_t> RecordProgram(const Recording& recording,
                                       const ReadOptions& options,
                                       ByteSink& sink) {
  const std::vector<std::string>& command = recording.command;
  PAGESIM_ASSIGN_OR_RETURN(Launched valgrind,
                           LaunchUnderValgrind(recording, options));

  TraceLabels labels;
  labels.filter = recording.filter;
  const std::unique_ptr<ByteSink> output = WriteBehind(sink);
  const std::unique_ptr<TraceWriter> writer = MakeNativeWriter(labels, *output);
  std::optional<LruFilter> filter;
  if (recording.filter > 0) filter.emplace(recording.filter, *writer);
  Emitter out(options, labels,
              filter ? static_cast<AccessSink&>(*filter) : *writer);
  const absl::StatusOr<ProcessHistory> history =
      valgrind.tool ? ReadToolMessages(valgrind.from_valgrind.get(),
                                       recording.follows_children, out)
                    : ReadLackey(std::move(valgrind.from_valgrind), out);
  const bool stopped_early = !history.ok() || out.done();
  if (stopped_early) kill(valgrind.process, SIGKILL);
  int status = 0;
  TEMP_FAILURE_RETRY(waitpid(valgrind.process, &status, 0));

  if (!stopped_early)
    PAGESIM_RETURN_IF_ERROR(JudgeEnd(status, command[0], options));
  PAGESIM_RETURN_IF_ERROR(At("valgrind's output", history.status()));
  if (out.empty()) return Error("valgrind could not run ", Quoted(command[0]));
  if (!stopped_early)
    PAGESIM_RETURN_IF_ERROR(JudgeHistory(*history, recording, options));
  PAGESIM_RETURN_IF_ERROR(out.Finish());
  if (filter) PAGESIM_RETURN_IF_ERROR(filter->Flush());
  PAGESIM_RETURN_IF_ERROR(writer->Finish());
  PAGESIM_RETURN_IF_ERROR(output->Commit());
  return filter ? filter->passed_on() : out.count();
}

}  // namespace pagesim
