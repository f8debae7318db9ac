#include "course/grading/simulator_case.h"

#include <fcntl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <csignal>
#include <cstring>
#include <filesystem>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/str_join.h"
#include "absl/strings/str_split.h"
#include "base/check.h"
#include "base/quantity.h"
#include "base/status.h"
#include "base/text.h"
#include "course/grading/shrinker.h"
#include "host/child.h"
#include "host/output_file.h"
#include "host/temporary_folder.h"
#include "report/layout.h"
#include "trace/save.h"
#include "trace/text/tokens.h"
#include "vm/replay.h"

namespace pagesim {
namespace {

const Format& FormatFor(const SimulatorCommand& command,
                        const TestTrace& input) {
  if (command.format != nullptr) return *command.format;
  return input.format != nullptr ? *input.format
                                 : *FindFormat("memsim").value();
}

// A file of the teacher's is copied as it is, so that the student's reader
// meets all that is in it.
bool IsGivenAsItIs(const SimulatorCommand& command, const TestTrace& input) {
  return !input.plain_file.empty() &&
         input.format == &FormatFor(command, input);
}

bool CanBeWritten(const SimulatorCommand& command, const TestTrace& input) {
  return FormatFor(command, input).make_writer != nullptr &&
         input.trace->events().empty();
}

// The end of what a program printed, which is where its counts or its error
// are.
std::string LastLines(absl::string_view title, absl::string_view text) {
  constexpr size_t kMostPrinted = 800;
  if (text.empty()) return "";
  const size_t start = text.size() - std::min(text.size(), kMostPrinted);
  return absl::StrCat("\n", title, "\n", start > 0 ? "..." : "",
                      PrintableLines(text.substr(start)));
}

struct RunOutcome {
  enum class Kind : uint8_t {
    kRight,
    kMissing,
    kTooSlow,
    kCrashed,
    kNoCounts,
    kWrongCounts
  };

  Kind kind;
  std::string what = {};     // "prints 7 for the faults, where 6 is right"
  std::string printed = {};  // With headings.
};

// The word of a command that names a program which is not there. An interpreter
// starts all the same, and then complains of its script.
std::optional<std::string> MissingProgram(const std::vector<std::string>& words,
                                          const std::string& folder,
                                          const ChildEnd& end) {
  if (end.had_no_program() && end.output.empty()) return words[0];
  if (end.succeeded() || !end.reply.empty()) return std::nullopt;
  for (const absl::string_view line : absl::StrSplit(end.output, '\n')) {
    const std::string lower = absl::AsciiStrToLower(line);
    if (std::ranges::none_of(
            std::array{"no such file", "not find", "not found", "cannot open",
                       "unable to access", "no module named"},
            [&](const char* phrase) {
              return absl::StrContains(lower, phrase);
            }))
      continue;
    for (const std::string& word : std::span(words).subspan(1)) {
      std::error_code ignored;
      if (!word.starts_with('-') && !StartsLikeNumber(word) &&
          absl::StrContains(line, word) &&
          !std::filesystem::exists(std::filesystem::path(folder) / word,
                                   ignored))
        return word;
    }
  }
  return std::nullopt;
}

class SimulatorRunner {
 public:
  SimulatorRunner(const SimulatorCommand& command, const Rubric& rubric,
                  std::string folder)
      : command_(command), rubric_(rubric), folder_(std::move(folder)) {}

  absl::StatusOr<Grade::Verdict> VerdictOn(std::span<const Check> checks) {
    for (const Check& check : checks) {
      PAGESIM_ASSIGN_OR_RETURN(const auto feedback, Feedback(check));
      if (feedback)
        return Grade::Verdict{false, PrintableLines(*feedback), could_run_,
                              compared_};
    }
    return Grade::Verdict{true, "", could_run_, compared_};
  }

 private:
  // Nothing if the simulator passes.
  absl::StatusOr<std::optional<std::string>> Feedback(const Check& check) {
    const bool is_as_it_is = IsGivenAsItIs(command_, check.input);
    const Failure whole = {Example::Of(check),
                           check.input.trace->references().size() - 1};
    PAGESIM_ASSIGN_OR_RETURN(RunOutcome outcome,
                             is_as_it_is
                                 ? CopyAndRun(check)
                                 : WriteAndRun(whole.example, check.input));
    if (outcome.kind == RunOutcome::Kind::kRight)
      return std::optional<std::string>();
    if (outcome.kind == RunOutcome::Kind::kMissing) {
      could_run_ = false;
      return Wrapped(absl::StrCat("The simulator ", outcome.what, ".")) +
             outcome.printed;
    }
    if (outcome.kind == RunOutcome::Kind::kCrashed ||
        outcome.kind == RunOutcome::Kind::kNoCounts)
      PAGESIM_RETURN_IF_ERROR(CheckRoomForTemporaryFiles());

    // Only wrong counts and crashes depend on the references.
    const bool shrinks = CanBeWritten(command_, check.input) &&
                         (outcome.kind == RunOutcome::Kind::kWrongCounts ||
                          outcome.kind == RunOutcome::Kind::kCrashed);
    RunOutcome last = outcome;
    const auto fails_at =
        [&](const Example& example) -> std::optional<Position> {
      const absl::StatusOr<RunOutcome> tried =
          WriteAndRun(example, check.input);
      if (!tried.ok() || tried->kind != outcome.kind) return std::nullopt;
      last = *tried;
      return example.accesses.size() - 1;
    };
    constexpr size_t kLongestCommand = 400;  // In references.
    const std::optional<Failure> shrunk =
        shrinks ? Shrink(whole, fails_at, rubric_.DeadlineForShrinking())
                : std::nullopt;
    if (shrunk && shrunk->example.accesses.size() <= kLongestCommand)
      return Describe(last, shrunk->example,
                      RefsFlag(shrunk->example) + PageSizeFlag(check.input),
                      check.input, "");
    return Describe(outcome, whole.example, check.input.name, check.input,
                    is_as_it_is ? check.input.plain_file : "");
  }

  static std::string PageSizeFlag(const TestTrace& input) {
    const uint64_t bytes = input.trace->labels().page_size;
    return bytes == kDefaultPageSize ? ""
                                     : absl::StrCat(" --page-size ", bytes);
  }

  // A simulator that opens its trace for writing must spoil no other run.
  absl::StatusOr<RunOutcome> CopyAndRun(const Check& check) {
    PAGESIM_ASSIGN_OR_RETURN(const TemporaryFolder scratch,
                             TemporaryFolder::Make());
    const std::filesystem::path original = check.input.plain_file;
    const std::string copy = scratch.path() / original.filename();
    if (std::error_code error;
        !std::filesystem::copy_file(original, copy, error))
      return Error("cannot copy ", original.string(), " to ", copy, ": ",
                   error.message());
    return Run(copy, *check.input.trace, check.expected);
  }

  absl::StatusOr<RunOutcome> WriteAndRun(Example example,
                                         const TestTrace& input) {
    const Format& format = FormatFor(command_, input);
    for (Access& access : example.accesses)
      access.is_write &= format.holds.writes;
    TraceLabels labels;
    labels.page_size = input.trace->labels().page_size;
    const Trace trace(example.accesses, labels);
    PAGESIM_ASSIGN_OR_RETURN(const TemporaryFolder scratch,
                             TemporaryFolder::Make());
    const std::string path = scratch.path() + "/test.trace";
    PAGESIM_ASSIGN_OR_RETURN(const auto file, At(path, CreateFile(path)));
    PAGESIM_RETURN_IF_ERROR(At(path, SaveTrace(trace, format, *file).status()));
    return Run(path, trace, example.expected);
  }

  // `path` holds `trace`.
  absl::StatusOr<RunOutcome> Run(const std::string& path, const Trace& trace,
                                 const RunConfig& run) {
    using enum RunOutcome::Kind;
    PAGESIM_ASSIGN_OR_RETURN(const PagingCounts expected,
                             CountPaging(trace, run));
    const std::vector<std::string> words = command_.For(run, path);
    const bool reads_input = !command_.Mentions("{trace}");
    // Java sizes its heap from the host's memory, unless it is told otherwise.
    const std::string java_options = absl::StrCat(
        "-XX:+UseSerialGC -XX:-UsePerfData -XX:MaxRAM=", rubric_.memory_bytes,
        " -XX:MaxRAMPercentage=60");
    const auto prepare = [&](int reply) {
      if (reads_input)
        dup2(open(path.c_str(), O_RDONLY | O_CLOEXEC), STDIN_FILENO);
      dup2(reply, STDOUT_FILENO);
      std::signal(SIGPIPE, SIG_DFL);
      setenv("JDK_JAVA_OPTIONS", java_options.c_str(), /*replace=*/0);
      LimitWritableMemory(rubric_.memory_bytes);
      if (chdir(folder_.c_str()) != 0) _exit(1);
    };
    // Each run has the whole limit, as starting a runtime can take much of a
    // second.
    PAGESIM_ASSIGN_OR_RETURN(const ChildEnd end,
                             RunProgram(words, {rubric_.seconds}, prepare));
    const std::string printed =
        LastLines("It printed:", end.reply) +
        LastLines("On standard error, it printed:", end.output);
    if (end.timed_out)
      return RunOutcome{kTooSlow, HowItTimedOut(end, rubric_), printed};
    if (const auto missing = MissingProgram(words, folder_, end))
      return RunOutcome{
          kMissing,
          absl::StrCat("cannot start: ", Quoted(*missing), " is missing",
                       *missing == words[0]
                           ? ", is not executable, or has a bad #! line"
                           : ""),
          printed};
    if (WIFSIGNALED(end.status))
      return RunOutcome{kCrashed,
                        absl::StrCat("is ended by a signal: ",
                                     strsignal(WTERMSIG(end.status))),
                        printed};
    if (!end.succeeded())
      return RunOutcome{
          kCrashed, absl::StrCat("exits with status ", WEXITSTATUS(end.status)),
          printed};
    const auto [kind, text, compared] =
        CompareCounts(end.reply, expected, trace.CountWrites(), command_.counts,
                      run.policy.info->name);
    for (const std::string& key : compared) {
      if (std::ranges::count(compared_, key) == 0) compared_.push_back(key);
    }
    if (kind == CountsVerdict::Kind::kRight) return RunOutcome{kRight};
    return RunOutcome{
        kind == CountsVerdict::Kind::kWrong ? kWrongCounts : kNoCounts, text,
        printed};
  }

  // `source` is how pagesim's command line gives the trace. `file` has it as
  // the simulator saw it, or is empty if it must be written first.
  std::string Describe(const RunOutcome& outcome, const Example& example,
                       const std::string& source, const TestTrace& input,
                       const std::string& file) const {
    const bool is_short = example.accesses.size() <= kMostTyped;
    const RunConfig& run = example.expected;
    std::string text = Wrapped(absl::StrCat(
        is_short
            ? "On " + AsTyped(example.accesses)
            : "On a trace of " + Counted(example.accesses.size(), "reference"),
        ", with ", Counted(run.frames, "frame"), ", the simulator ",
        outcome.what, "."));
    absl::StrAppend(&text, outcome.printed);
    if (outcome.kind == RunOutcome::Kind::kCrashed)
      absl::StrAppend(&text, "\nIt may use ",
                      FormatBytes(static_cast<double>(rubric_.memory_bytes)),
                      " of memory.\n");
    text += "\nTo see it again:\n";
    const std::string path = "failing.trace";
    const bool is_here = folder_ == ".";
    absl::StrAppend(&text,
                    file.empty()
                        ? absl::StrCat("  pagesim convert ", source, " --to ",
                                       FormatFor(command_, input).name, " -o ")
                        : absl::StrCat("  cp ", ShellWord(file), " "),
                    ShellWord(is_here ? path : folder_ + "/" + path), "\n");
    std::vector<std::string> words = command_.For(run, path);
    std::ranges::transform(words, words.begin(), ShellWord);
    const std::string line = absl::StrCat(
        absl::StrJoin(words, " "),
        command_.Mentions("{trace}") ? "" : " < " + ShellWord(path));
    absl::StrAppend(
        &text, "  ",
        is_here ? line
                : absl::StrCat("(cd ", ShellWord(folder_), " && ", line, ")"),
        "\nTo see the right run:\n  pagesim ", is_short ? "explain " : "run ",
        source, SizeFlags(run), " --policy ",
        ShellWord(run.policy.arguments.label()), "\n");
    return text;
  }

  const SimulatorCommand& command_;
  const Rubric& rubric_;
  std::string folder_;
  bool could_run_ = true;
  std::vector<std::string> compared_;  // Keys, from all the runs so far.
};

}  // namespace

absl::Status CheckSuitsCommand(const GradedCase& graded) {
  if (!graded.command) return absl::OkStatus();
  const SimulatorCommand& command = *graded.command;
  // No student can supply a program that is looked for on the PATH.
  if (const std::string& program = command.words[0];
      program.find_first_of("/{") == std::string::npos)
    PAGESIM_RETURN_IF_ERROR(At("the command", FindProgram(program)).status());
  for (const auto& [input, expected] : graded.checks) {
    if (expected.lookahead.size > 0 && !command.Mentions("{lookahead}"))
      return Error(
          "the command needs {lookahead}, as there are runs with lookahead");
    if (IsGivenAsItIs(command, input) || CanBeWritten(command, input)) continue;
    return Error(
        input.name,
        ": the command needs this as a plain file, and pagesim cannot write ",
        input.trace->events().empty() ? FormatFor(command, input).name
                                      : "its events",
        "; give the file unpacked and whole, in the format that the command "
        "reads");
  }
  return absl::OkStatus();
}

absl::StatusOr<Grade::Verdict> RunSimulatorCase(const std::string& folder,
                                                const GradedCase& graded,
                                                const Rubric& rubric) {
  PAGESIM_CHECK(graded.command.has_value());
  if (std::error_code ignored; !std::filesystem::is_directory(folder, ignored))
    return Grade::Verdict{
        false, "This is no folder. A simulator needs one of its own.\n",
        /*could_run=*/false};
  return SimulatorRunner(*graded.command, rubric, folder)
      .VerdictOn(graded.checks);
}

}  // namespace pagesim
