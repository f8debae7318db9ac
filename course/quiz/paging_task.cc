#include "course/quiz/paging_task.h"

#include <algorithm>
#include <set>

#include "base/status.h"
#include "base/text.h"
#include "report/steps/explanation_json.h"
#include "report/steps/explanation_table.h"
#include "report/steps/rules.h"
#include "trace/save.h"
#include "vm/replay.h"

namespace pagesim {
namespace {

std::vector<RunConfig> RunsOf(const Quiz& quiz) {
  std::vector<RunConfig> runs;
  for (const PolicyChoice& policy : quiz.policies) {
    runs.push_back({policy, quiz.frames, {quiz.lookahead}});
    if (quiz.kind == QuizKind::kBelady)
      runs.push_back({policy, quiz.frames + 1, {quiz.lookahead}});
  }
  return runs;
}

// How far a string is from being a good exercise; 0 if it is one.
absl::StatusOr<int64_t> Shortfall(const Quiz& quiz,
                                  std::span<const RunConfig> runs,
                                  std::span<const Access> references) {
  constexpr int64_t kLeastEvictions = 2;
  const Trace trace(references);
  std::vector<int64_t> faults;
  for (const RunConfig& run :
       quiz.kind == QuizKind::kBelady ? runs.first(2) : runs) {
    PAGESIM_ASSIGN_OR_RETURN(const PagingCounts counts,
                             CountPaging(trace, run));
    faults.push_back(static_cast<int64_t>(counts.faults));
  }
  // Without evictions, or without hits, there is nothing to work out.
  const int64_t least = std::ranges::min(faults);
  int64_t shortfall = std::max<int64_t>(
      static_cast<int64_t>(quiz.frames) + kLeastEvictions - least, 0);
  shortfall += least == std::ssize(references) ? 1 : 0;
  for (size_t at = 1; at < references.size(); ++at)
    shortfall += references[at].page == references[at - 1].page ? 1 : 0;
  if (quiz.kind == QuizKind::kBelady)
    return shortfall + std::max<int64_t>(faults[0] + 1 - faults[1], 0);
  if (quiz.kind == QuizKind::kDiffer)
    shortfall +=
        std::ssize(faults) - std::ssize(std::set(faults.begin(), faults.end()));
  return shortfall;
}

// Anomalies are too rare to be drawn. So this changes a reference at a time,
// and keeps each change that does no harm, and a few that do.
absl::StatusOr<std::vector<Access>> Search(const Quiz& quiz,
                                           std::span<const RunConfig> runs,
                                           Random& random) {
  constexpr size_t kMostTries = 100'000;
  const auto draw = [&] {
    return Access{VirtualPage{1 + random.Below(quiz.pages)},
                  {},
                  random.Fraction() < quiz.write_share};
  };
  std::vector<Access> best(quiz.length);
  std::ranges::generate(best, draw);
  int64_t shortfall = INT64_MAX;
  for (size_t tries = 0; tries < kMostTries; ++tries) {
    std::vector<Access> changed = best;
    const auto from = static_cast<ptrdiff_t>(random.Below(quiz.length));
    const auto to = random.Below(2) == 0
                        ? from
                        : static_cast<ptrdiff_t>(random.Below(quiz.length));
    changed.erase(changed.begin() + from);
    changed.insert(changed.begin() + to, draw());
    PAGESIM_ASSIGN_OR_RETURN(const int64_t new_shortfall,
                             Shortfall(quiz, runs, changed));
    if (new_shortfall == 0) return changed;
    if (new_shortfall > shortfall && random.Below(100) != 0) continue;
    best = std::move(changed);
    shortfall = new_shortfall;
  }
  if (quiz.kind == QuizKind::kBelady)
    return Error(
        "found no string that shows Belady's anomaly for ",
        quiz.policies[0].arguments.label(),
        "; raise --references, or try fifo, as lru and opt never show it");
  return Error(
      "found no string that suits these policies; raise --references or "
      "--pages");
}

absl::Status CheckRuns(const Quiz& quiz, std::span<const RunConfig> runs) {
  for (const RunConfig& run : runs) {
    PAGESIM_RETURN_IF_ERROR(run.Validate());
    if (std::ranges::count(runs, run.Key(), &RunConfig::Key) > 1)
      return Error("--policy lists ", run.policy.arguments.label(), " twice");
    if (run.policy.is_randomised())
      return Error(run.policy.info->name,
                   " is randomised, so an exercise would have no one answer");
  }
  if (quiz.pages <= runs.back().frames)
    return Error("--pages must be more than the ",
                 Counted(runs.back().frames, "frame"));
  return absl::OkStatus();
}

Document Introduction(const Quiz& quiz, std::span<const Access> references) {
  const bool has_writes = std::ranges::any_of(
      references, [](const Access& access) { return access.is_write; });
  Document document = {Paragraph{absl::StrCat(
      "A program makes the references ", AsTyped(references),
      has_writes ? ", where w is a write." : ".",
      " Memory starts empty, and frames fill from 0. A new page takes its "
      "victim's frame. For each policy, give "
      "the frames after each reference, the faults and the victims.")}};
  if (quiz.lookahead > 0)
    document.emplace_back(Paragraph{RuleOfLookahead(quiz.lookahead)});
  return document;
}

}  // namespace

absl::StatusOr<Task> MakePagingTask(const Quiz& quiz, Random& random) {
  const std::vector<RunConfig> runs = RunsOf(quiz);
  PAGESIM_RETURN_IF_ERROR(CheckRuns(quiz, runs));
  PAGESIM_ASSIGN_OR_RETURN(const std::vector<Access> references,
                           Search(quiz, runs, random));
  Task task;
  task.references = AsTyped(references);
  task.question = task.key = Introduction(quiz, references);
  task.typing_advice =
      "The victims need not be typed. Type - for an empty frame. In the last "
      "row, type F for a fault and - "
      "for a hit.";
  const Trace trace(references);
  std::vector<Explanation> explanations;
  for (const RunConfig& run : runs) {
    PAGESIM_ASSIGN_OR_RETURN(const Explanation& explanation,
                             Explain(trace, run));
    const std::string rule = RuleOfPolicy(run);
    Append(task.question, {Paragraph{absl::StrCat(Title(run), ". ", rule)},
                           BlankSheetOf(explanation)});
    Append(task.key, DocumentOf(explanation));
    nlohmann::ordered_json json = JsonOf(explanation);
    task.key_json["runs"].push_back(json);
    json.erase(json.find("faults"), json.end());
    json["rule"] = task.key_json["runs"].back()["rule"] = rule;
    task.question_json["runs"].push_back(std::move(json));
    explanations.push_back(explanation);
  }
  task.key.emplace_back(Legend(explanations));
  return task;
}

}  // namespace pagesim
