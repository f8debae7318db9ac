#include "course/grading/grader.h"

#include <unistd.h>

#include <algorithm>
#include <fstream>

#include "absl/strings/match.h"
#include "absl/strings/str_split.h"
#include "base/child.h"
#include "base/descriptor.h"
#include "base/quantity.h"
#include "base/status.h"
#include "base/text.h"
#include "course/grading/counterexample.h"
#include "course/grading/simulator_case.h"
#include "replacement/plugin/policy_file.h"
#include "replacement/plugin/supervisor.h"

namespace pagesim {
namespace {

constexpr absl::string_view kPassed = "passed";

// The traces are mapped already, and are not the student's to pay for.
void LimitFurtherMemory(uint64_t bytes) {
  // The sixth number counts the writable pages.
  std::ifstream usage("/proc/self/statm");
  uint64_t pages = 0;
  for (int field = 0; field < 6; ++field) usage >> pages;
  LimitWritableMemory(pages * static_cast<uint64_t>(getpagesize()) + bytes);
}

// A submission ticks as often as the policy that it should equal.
PolicyChoice WithTickOf(const PolicyChoice& expected, PolicyChoice submitted) {
  if (!expected.info->ticks || !expected.arguments.IsOn("tick"))
    return submitted;
  const std::string name = submitted.arguments.label();
  submitted.arguments =
      Arguments::Parse(
          absl::StrCat("file:tick=", expected.arguments.Whole("tick")),
          submitted.info->parameters)
          .value();
  submitted.arguments.Rename(name);
  return submitted;
}

absl::StatusOr<Grade::Verdict> RunCase(const PolicyChoice& submitted,
                                       const GradedCase& graded,
                                       const Rubric& rubric) {
  const std::chrono::milliseconds limit = rubric.time_limit();
  const auto halfway = std::chrono::steady_clock::now() + limit / 2;
  // The child can die at any point. So before each run it sends the command for
  // that run, between NULs, and its verdict follows the last of them.
  const auto work = [&](int reply) {
    LimitFurtherMemory(rubric.memory_bytes);
    Supervisor::ReportTo(reply);
    const auto on_attempt = [&](const std::string& attempt) {
      WriteAll(reply, '\0' + attempt + '\0');
    };
    for (const Check& check : graded.checks) {
      const auto found =
          FindCounterexample(WithTickOf(check.expected.policy, submitted),
                             check, halfway, on_attempt);
      if (found.ok() && !*found) continue;
      WriteAll(reply, found.ok() ? **found : found.status().message());
      return;
    }
    WriteAll(reply, kPassed);
  };
  PAGESIM_ASSIGN_OR_RETURN(const ChildEnd end, RunInChild(work, limit));
  const std::vector<std::string> parts = absl::StrSplit(end.reply, '\0');
  std::string feedback = parts.back();
  if (end.succeeded() && feedback == kPassed) return Grade::Verdict{true, ""};

  const std::string memory =
      FormatBytes(static_cast<double>(rubric.memory_bytes));
  if (end.timed_out) {
    absl::StrAppend(&feedback, "It did not finish within ", rubric.seconds,
                    " seconds. Look for an endless loop, or for slow work at "
                    "each reference.\n");
  } else if (feedback.empty()) {
    absl::StrAppend(&feedback, "It ended the process, or needed more than ",
                    memory, " of memory.\n");
  } else if (absl::StrContains(feedback, "null pointer")) {
    feedback.insert(
        feedback.find('\n') + 1,
        absl::StrCat("malloc returns NULL once your policy has used ", memory,
                     ".\n"));
  }
  if (!end.succeeded() && parts.size() > 1) feedback += parts[parts.size() - 2];
  constexpr size_t kMostPrinted = 800;
  if (!end.output.empty())
    absl::StrAppend(&feedback, "\nIn all the runs of this case, it printed:\n",
                    end.output.substr(0, kMostPrinted),
                    end.output.size() > kMostPrinted ? "..." : "");
  return Grade::Verdict{false, PrintableLines(feedback)};
}

}  // namespace

absl::Status CheckReferencePolicies(const Rubric& rubric) {
  for (const GradedCase& graded : rubric.cases) {
    const PolicyChoice& against = graded.checks[0].expected.policy;
    if (!against.info->is_external) continue;
    PAGESIM_ASSIGN_OR_RETURN(const Grade::Verdict verdict,
                             RunCase(against, graded, rubric));
    if (!verdict.passed)
      return PolicyFailure(
          "nothing was graded, as the reference policy fails the case ",
          Quoted(graded.name), ":\n", verdict.feedback);
  }
  return absl::OkStatus();
}

absl::StatusOr<Grade> GradeSubmission(const Submission& submission,
                                      const Rubric& rubric) {
  Grade grade{submission.name, "", {}};
  absl::StatusOr<PolicyChoice> policy = PolicyChoice();
  if (submission.path.empty()) {
    policy = PolicyFailure(submission.problem);
  } else if (!rubric.grades_simulators()) {
    policy = LoadPolicy(submission.path, [&](absl::string_view text) {
      grade.warnings = PrintableLines(text);
    });
  }
  if (!policy.ok() && !IsPolicyFailure(policy.status())) return policy.status();
  grade.could_run = policy.ok();
  for (const GradedCase& graded : rubric.cases) {
    Grade::Verdict verdict{false, PrintableLines(policy.status().message())};
    if (policy.ok()) {
      PAGESIM_ASSIGN_OR_RETURN(
          verdict, graded.command
                       ? RunSimulatorCase(submission.path, graded, rubric)
                       : RunCase(*policy, graded, rubric));
    }
    grade.score += verdict.passed ? graded.points : 0;
    grade.verdicts.push_back(std::move(verdict));
  }
  return grade;
}

}  // namespace pagesim
