#include <csignal>
#include <filesystem>

#include "base/io/output_file.h"
#include "base/io/whole_file.h"
#include "cli/commands.h"
#include "cli/console.h"
#include "cli/grid_flags.h"
#include "cli/trace_flags.h"
#include "course/grading/grade_report.h"
#include "replacement/plugin/policy_file.h"

namespace pagesim {
namespace {

class GradeFlags {
 public:
  Flags flags() {
    return {
        {"against", "POLICY",
         "the policy whose victims are right: a built-in one, or a file",
         SetParsed(against_, ParsePagingPolicy)},
        {"frames", "N,...", "sizes of fast memory (default: 1,2,3,4,8,16)",
         AppendCounts(frames_, 1)},
        {"lookahead", "L,...",
         "how many other pages the policy sees (default: 0)",
         AppendCounts(lookaheads_, 0)},
        {"rubric", "FILE",
         "cases and points, in place of the above and of traces",
         SetText(rubric_)},
        {"time-limit", "SECONDS", "for each case (default: 10)",
         SetParsed(seconds_, ParseSeconds)},
        {"memory-limit", "BYTES", "for each case (default: 512MiB)",
         SetParsed(memory_bytes_, ParseMemoryLimit)},
    };
  }

  absl::StatusOr<Rubric> MakeRubric(
      const TraceFlags& traces,
      const std::vector<std::string>& operands) const {
    const bool has_traces = traces.is_typed() || !operands.empty();
    if (!has_traces) PAGESIM_RETURN_IF_ERROR(traces.CheckUnused());
    Rubric rubric;
    if (!rubric_.empty()) {
      if (against_ || has_traces || !frames_.empty() || !lookaheads_.empty())
        return Error(
            "--rubric names its own policies, traces, frames and lookaheads; "
            "give no others");
      PAGESIM_ASSIGN_OR_RETURN(rubric, Rubric::Read(rubric_, SayLines));
    } else {
      if (!against_) return Error("give --against POLICY, or --rubric FILE");
      PAGESIM_ASSIGN_OR_RETURN(
          const auto names,
          has_traces ? traces.Names(operands) : std::vector<std::string>());
      std::vector<TestTrace> inputs;
      for (const std::string& name : names) {
        PAGESIM_ASSIGN_OR_RETURN(LoadedTrace loaded, traces.Load(name));
        inputs.push_back({traces.AsTyped(name),
                          std::make_shared<Trace>(std::move(loaded.trace))});
      }
      PAGESIM_ASSIGN_OR_RETURN(
          auto checks,
          ChecksFor(*against_, inputs, frames_, lookaheads_, SayLines));
      rubric.cases = {
          {.name = "evicts as " + against_->arguments.label() + " does",
           .checks = std::move(checks)}};
    }
    rubric.seconds = seconds_.value_or(rubric.seconds);
    rubric.memory_bytes = memory_bytes_.value_or(rubric.memory_bytes);
    return rubric;
  }

 private:
  std::optional<PolicyChoice> against_;
  std::vector<uint64_t> frames_;
  std::vector<uint64_t> lookaheads_;
  std::string rubric_;
  std::optional<double> seconds_;
  std::optional<uint64_t> memory_bytes_;
};

struct GradeFiles {
  absl::Status Check(const std::vector<std::string>& inputs) const {
    for (const std::string& output : {gradescope, junit, csv}) {
      const auto is_lost = [&](const std::string& input) {
        return WouldOverwrite(output, input);
      };
      if (IsPolicySource(output) || std::ranges::any_of(inputs, is_lost))
        return Error(
            output,
            ": this is an input, or named like one; write to another file");
      if (!output.empty() &&
          std::ranges::count(std::array{gradescope, junit, csv}, output) > 1)
        return Error(output, ": this is named for two outputs");
      PAGESIM_RETURN_IF_ERROR(CheckCreatable(output));
    }
    return absl::OkStatus();
  }

  bool use_standard_output() const {
    return gradescope == "-" || junit == "-" || csv == "-";
  }

  absl::Status Write(std::span<const Grade> grades,
                     const Rubric& rubric) const {
    if (!gradescope.empty())
      PAGESIM_RETURN_IF_ERROR(
          WriteWholeFile(gradescope, GradeAsGradescope(grades[0], rubric)));
    if (!junit.empty())
      PAGESIM_RETURN_IF_ERROR(
          WriteWholeFile(junit, GradesAsJunit(grades, rubric)));
    return csv.empty() ? absl::OkStatus()
                       : WriteWholeFile(csv, GradesAsCsv(grades, rubric));
  }

  std::string gradescope;
  std::string junit;
  std::string csv;
};

}  // namespace

absl::Status GradeCommand(std::span<char*> arguments) {
  const Usage usage = {
      "grade NAME.c|FOLDER [TRACE...] [FLAGS]",
      "Compares a policy's victims with those of another, on built-in traces "
      "or those given, and shrinks a difference to a short string. "
      "In a folder, each C file and each folder is a submission. It exits with "
      "0 if all pass, and else 1.\n\n"
      "Submissions run with your own rights. This is no security sandbox.",
      {
          "pagesim grade mine.c --against clock",
          "pagesim grade mine.c --rubric rubric.json --gradescope results.json",
          "pagesim grade submissions --rubric rubric.json --csv grades.csv",
      },
  };
  GradeFlags grading;
  TraceFlags traces;
  GradeFiles files;
  const Flags outputs = {
      {"gradescope", "FILE", "write Gradescope's results.json",
       SetText(files.gradescope)},
      {"junit", "FILE", "write JUnit XML", SetText(files.junit)},
      {"csv", "FILE", "write a row for each submission", SetText(files.csv)},
  };
  PAGESIM_ASSIGN_OR_RETURN(
      std::vector<std::string> operands,
      ParseFlags(usage, {grading.flags(), outputs, traces.flags()}, arguments));
  if (operands.empty())
    return Error("no submission: name a policy's file, or a folder of them");
  const std::string target = operands[0];
  std::error_code error;
  const bool is_folder = std::filesystem::is_directory(target, error);
  if (!is_folder && PolicyFileOf(target) != target)
    return Error(target, ": expected a .c, .cc, .cpp or .so file, or a folder");
  if (is_folder && !files.gradescope.empty())
    return Error("--gradescope is for one submission, and ", target,
                 " is a folder");
  PAGESIM_ASSIGN_OR_RETURN(
      const Rubric rubric,
      grading.MakeRubric(traces, {operands.begin() + 1, operands.end()}));
  std::ranges::copy(rubric.inputs, std::back_inserter(operands));
  PAGESIM_RETURN_IF_ERROR(files.Check(operands));
  PAGESIM_RETURN_IF_ERROR(CheckReferencePolicies(rubric));
  std::vector<Submission> submissions = {{target, target, ""}};
  if (is_folder) {
    PAGESIM_ASSIGN_OR_RETURN(submissions, SubmissionsIn(target, rubric));
  }

  // The files are still written if the reader of our output goes away.
  std::signal(SIGPIPE, SIG_IGN);
  absl::Status printed;
  std::vector<Grade> grades;
  for (const Submission& submission : submissions) {
    PAGESIM_ASSIGN_OR_RETURN(grades.emplace_back(),
                             GradeSubmission(submission, rubric));
    if (!files.use_standard_output())
      printed.Update(Print((grades.size() > 1 ? "\n" : "") +
                           GradeAsText(grades.back(), rubric)));
  }
  PAGESIM_RETURN_IF_ERROR(files.Write(grades, rubric));
  PAGESIM_RETURN_IF_ERROR(printed);
  return std::ranges::all_of(grades, &Grade::passed) ? absl::OkStatus()
                                                     : PolicyFailure();
}

}  // namespace pagesim
