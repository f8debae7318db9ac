#include "course/grading/grader.h"

#include <sys/resource.h>
#include <sys/wait.h>

#include <algorithm>
#include <filesystem>
#include <fstream>

#include "absl/strings/match.h"
#include "base/child.h"
#include "base/descriptor.h"
#include "base/quantity.h"
#include "base/status.h"
#include "base/text.h"
#include "course/grading/counterexample.h"
#include "replacement/plugin/policy_file.h"
#include "replacement/plugin/supervisor.h"

namespace pagesim {
namespace {

namespace fs = std::filesystem;

constexpr absl::string_view kPassed = "passed";

// The traces are mapped already, and are not the student's to pay for.
void LimitFurtherMemory(uint64_t bytes) {
  uint64_t pages = 0;
  std::ifstream("/proc/self/statm") >> pages;
  const rlim_t most = pages * static_cast<uint64_t>(getpagesize()) + bytes;
  const rlimit limit = {most, most};
  setrlimit(RLIMIT_AS, &limit);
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
  const std::chrono::milliseconds limit(
      static_cast<int64_t>(rubric.seconds * 1000));
  const auto halfway = std::chrono::steady_clock::now() + limit / 2;
  const auto work = [&](int reply) {
    LimitFurtherMemory(rubric.memory_bytes);
    std::string attempt;
    Supervisor::ReportTo(reply, attempt);
    for (const Check& check : graded.checks) {
      const auto found =
          FindCounterexample(WithTickOf(check.expected.policy, submitted),
                             check, halfway, attempt);
      if (found.ok() && !*found) continue;
      WriteAll(reply, found.ok() ? **found : found.status().message());
      return;
    }
    WriteAll(reply, kPassed);
  };
  PAGESIM_ASSIGN_OR_RETURN(const ChildEnd end, RunInChild(work, limit));
  if (end.succeeded() && end.reply == kPassed) return Grade::Verdict{true, ""};

  std::string feedback = end.reply;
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
        absl::StrCat("malloc gives one past the limit of ", memory, ".\n"));
  }
  constexpr size_t kMostPrinted = 800;
  if (!end.output.empty())
    absl::StrAppend(&feedback, "\nIn all the runs of this case, it printed:\n",
                    end.output.substr(0, kMostPrinted),
                    end.output.size() > kMostPrinted ? "..." : "");
  return Grade::Verdict{false, PrintableLines(feedback)};
}

bool IsHidden(const fs::path& path) {
  const std::string name = path.filename();
  return absl::StartsWith(name, ".") || name == "__MACOSX";
}

Submission SubmissionIn(const fs::path& folder, const std::string& wanted) {
  std::vector<std::string> files;
  std::error_code error;
  for (fs::recursive_directory_iterator entry(folder, error), end;
       !error && entry != end; entry.increment(error)) {
    if (IsHidden(entry->path())) {
      entry.disable_recursion_pending();
    } else if (IsPolicySource(entry->path().string())) {
      files.push_back(entry->path());
    }
  }
  const auto is_other = [&](const fs::path& file) {
    return file.filename() != wanted;
  };
  if (!std::ranges::all_of(files, is_other)) std::erase_if(files, is_other);
  if (files.size() == 1) return {folder.filename(), files[0], ""};
  return {folder.filename(), "",
          absl::StrCat("Expected one C file", wanted.empty() ? "" : ", ",
                       wanted, ", and found ", files.size(), ".")};
}

}  // namespace

absl::StatusOr<std::vector<Submission>> SubmissionsIn(const std::string& folder,
                                                      const Rubric& rubric) {
  std::vector<Submission> submissions;
  std::error_code error;
  for (fs::directory_iterator entry(folder, error), end; !error && entry != end;
       entry.increment(error)) {
    const fs::path& path = entry->path();
    if (IsHidden(path)) continue;
    std::error_code ignored;
    if (entry->is_directory(ignored)) {
      submissions.push_back(SubmissionIn(path, rubric.file));
    } else if (IsPolicySource(path.string())) {
      submissions.push_back({path.filename(), path, ""});
    } else {
      submissions.push_back(
          {path.filename(), "", "This is neither a C file nor a folder."});
    }
    Submission& submission = submissions.back();
    const bool is_readable = fs::is_regular_file(submission.path, ignored) &&
                             access(submission.path.c_str(), R_OK) == 0;
    if (!submission.path.empty() && !is_readable)
      submission = {submission.name, "", "Its file cannot be read."};
  }
  if (error) return Error(folder, ": ", error.message());
  if (submissions.empty()) return Error(folder, ": the folder is empty");
  std::ranges::sort(submissions, {}, &Submission::name);
  return submissions;
}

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
  absl::StatusOr<PolicyChoice> policy = PolicyFailure(submission.problem);
  if (!submission.path.empty())
    policy = LoadPolicy(submission.path, [&](absl::string_view text) {
      grade.warnings = PrintableLines(text);
    });
  if (!policy.ok() && !IsPolicyFailure(policy.status())) return policy.status();
  for (const GradedCase& graded : rubric.cases) {
    Grade::Verdict verdict{false, PrintableLines(policy.status().message())};
    if (policy.ok()) {
      PAGESIM_ASSIGN_OR_RETURN(verdict, RunCase(*policy, graded, rubric));
    }
    grade.score += verdict.passed ? graded.points : 0;
    grade.verdicts.push_back(std::move(verdict));
  }
  return grade;
}

}  // namespace pagesim
