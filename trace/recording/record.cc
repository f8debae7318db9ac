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
#include "trace/recording/signal_relay.h"
#include "trace/recording/stack_namer.h"
#include "trace/recording/tool_listener.h"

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

absl::StatusOr<ProcessHistory> ReadLackey(Descriptor pipe, Emitter& out) {
  Input input(std::make_unique<PatientSource>(pipe.Release()));
  PAGESIM_RETURN_IF_ERROR(FindFormat("lackey").value()->read(input, out));
  ProcessHistory history;
  history.has_ended = true;
  return history;
}

// Returns what waitpid gives. After a signal, nothing of the program is left.
int AwaitEnd(const Launched& valgrind, bool kills) {
  if (kills) valgrind.tree->Kill();
  siginfo_t ended = {};
  TEMP_FAILURE_RETRY(waitid(P_PID, static_cast<id_t>(valgrind.process), &ended,
                            WEXITED | WNOWAIT));
  SignalRelay::ForgetProgram();
  if (SignalRelay::stop_signal() != 0) valgrind.tree->Kill();
  int status = 0;
  TEMP_FAILURE_RETRY(waitpid(valgrind.process, &status, 0));
  valgrind.tree->ReapOrphans(valgrind.process);
  return status;
}

// A program that fails, crashes or is stopped has still made a true trace.
absl::Status JudgeEnd(int status, const ProcessHistory& history,
                      const Recording& recording, const ReadOptions& options) {
  const std::string& program = recording.command[0];
  if (const int signal = SignalRelay::stop_signal(); signal != 0) {
    options.note(absl::StrCat("the recording of ", program,
                              " was stopped by a signal: ", strsignal(signal),
                              "; the trace has all that it did until then"));
  } else if (!history.has_ended && !history.has_called_exec &&
             !WIFSIGNALED(status)) {
    return Error("valgrind stopped before ", program,
                 " had ended, so the trace is incomplete and was not saved; ",
                 history.warnings.empty() ? "'valgrind --tool=none' may say why"
                                          : Printable(history.warnings.back()));
  } else if (history.was_failed_by_valgrind ||
             (history.has_called_exec && recording.follows_children)) {
    return absl::OkStatus();
  } else if (WIFSIGNALED(status)) {
    options.note(absl::StrCat(
        program, " ended by a signal: ", strsignal(WTERMSIG(status))));
  } else if (WEXITSTATUS(status) != 0) {
    options.note(
        absl::StrCat(program, " exited with status ", WEXITSTATUS(status)));
  }
  return absl::OkStatus();
}

// What the trace lacks.
std::vector<std::string> WarningsOf(const ProcessHistory& history,
                                    const Recording& recording) {
  std::vector<std::string> warnings = history.warnings;
  if (recording.follows_children) return warnings;
  const std::string& program = recording.command[0];
  if (history.has_called_exec)
    warnings.push_back(absl::StrCat(
        program,
        " went on as another program, by exec, which is not in the trace; "
        "record with --children to follow it"));
  if (history.forks > 0)
    warnings.push_back(absl::StrCat(
        program, " started ", WithCommas(history.forks),
        history.forks == 1 ? " process, which is" : " processes, which are",
        " not in the trace; record with --children to follow them"));
  return warnings;
}

}  // namespace

absl::StatusOr<uint64_t> RecordProgram(const Recording& recording,
                                       const ReadOptions& options,
                                       ByteSink& sink) {
  const std::string& program = recording.command[0];
  PAGESIM_ASSIGN_OR_RETURN(Launched valgrind,
                           LaunchUnderValgrind(recording, options));
  const SignalRelay relay(valgrind.process);

  TraceLabels labels;
  labels.filter = recording.filter;
  const std::unique_ptr<ByteSink> output = WriteBehind(sink);
  const std::unique_ptr<TraceWriter> writer = MakeNativeWriter(labels, *output);
  RawStacks stacks;
  StackNamer namer(stacks, labels.stacks, *writer);
  std::optional<LruFilter> filter;
  if (recording.filter > 0)
    filter.emplace(recording.filter, recording.keeps_stacks
                                         ? static_cast<AccessSink&>(namer)
                                         : *writer);
  Emitter out(options, labels,
              filter ? static_cast<AccessSink&>(*filter) : *writer);
  const absl::StatusOr<ProcessHistory> history =
      valgrind.tool
          ? ListenToTool(valgrind, recording.follows_children,
                         recording.keeps_stacks ? &stacks : nullptr, out)
          : ReadLackey(std::move(valgrind.from_valgrind), out);
  const bool stopped_early = !history.ok() || out.done();
  const int status = AwaitEnd(valgrind, /*kills=*/stopped_early);

  PAGESIM_RETURN_IF_ERROR(At("valgrind's output", history.status()));
  if (out.empty())
    return Error(SignalRelay::stop_signal() != 0
                     ? "a signal came before valgrind could run "
                     : "valgrind could not run ",
                 Quoted(program));
  PAGESIM_RETURN_IF_ERROR(out.Finish());
  if (stopped_early) {
    options.note(absl::StrCat("--limit was reached, so ", program,
                              " was killed unless it had ended"));
  } else {
    PAGESIM_RETURN_IF_ERROR(JudgeEnd(status, *history, recording, options));
    labels.has_failed = SignalRelay::stop_signal() == 0 && status != 0;
  }
  labels.warnings = WarningsOf(*history, recording);
  if (stacks.is_full())
    labels.warnings.push_back(
        absl::StrCat(program,
                     " has too many different call stacks, so the later ones "
                     "lack their innermost calls"));
  for (const std::string& warning : labels.warnings)
    options.note(Printable(warning));
  if (filter) PAGESIM_RETURN_IF_ERROR(filter->Flush());
  const uint64_t saved =
      filter
          ? filter->passed_on() + static_cast<uint64_t>(writer->TakeSurplus())
          : out.count();
  PAGESIM_RETURN_IF_ERROR(writer->Finish());
  PAGESIM_RETURN_IF_ERROR(output->Commit());
  return saved;
}

}  // namespace pagesim
