#include "course/quiz.h"

#include <xxhash.h>

#include <algorithm>
#include <map>
#include <set>

#include "base/random.h"
#include "base/status.h"
#include "base/text.h"
#include "report/steps/story_json.h"
#include "report/steps/story_table.h"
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
    PAGESIM_ASSIGN_OR_RETURN(const int64_t its, Shortfall(quiz, runs, changed));
    if (its == 0) return changed;
    if (its > shortfall && random.Below(100) != 0) continue;
    best = std::move(changed);
    shortfall = its;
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

}  // namespace

absl::StatusOr<std::vector<Exercise>> MakeExercises(
    const Quiz& quiz, std::span<const std::string> students,
    Progress* progress) {
  const std::vector<RunConfig> runs = RunsOf(quiz);
  for (const RunConfig& run : runs) {
    PAGESIM_RETURN_IF_ERROR(run.Validate());
    if (std::ranges::count(runs, run.Key(), &RunConfig::Key) > 1)
      return Error("--policy lists ", run.policy.arguments.label(), " twice");
    if (run.policy.info->is_randomised)
      return Error(run.policy.info->name,
                   " is randomised, so an exercise would have no one answer");
  }
  if (quiz.pages <= runs.back().frames)
    return Error("--pages must be more than the ",
                 Counted(runs.back().frames, "frame"));
  Expect(progress, students.size() * quiz.questions);
  ProgressPart part(progress);
  std::vector<Exercise> exercises;
  std::map<std::string, std::string> owners;
  for (const std::string& student : students) {
    Random random(
        XXH3_64bits_withSeed(student.data(), student.size(), quiz.seed));
    for (uint64_t number = 1; number <= quiz.questions; ++number) {
      Exercise exercise{student, number, {}, {}};
      PAGESIM_ASSIGN_OR_RETURN(exercise.references, Search(quiz, runs, random));
      const std::string& owner =
          owners.try_emplace(AsTyped(exercise.references), student)
              .first->second;
      if (owner != student)
        return Error(Quoted(owner), " and ", Quoted(student),
                     " would get the same string; change --seed, or raise "
                     "--references or --pages");
      const Trace trace(exercise.references);
      for (const RunConfig& run : runs) {
        PAGESIM_ASSIGN_OR_RETURN(exercise.answers.emplace_back(),
                                 TellStory(trace, run));
      }
      exercises.push_back(std::move(exercise));
      part.Reach(exercises.size());
    }
  }
  return exercises;
}

Document DocumentOf(std::span<const Exercise> exercises, bool with_answers) {
  Document document;
  for (const Exercise& exercise : exercises) {
    document.emplace_back(Heading{
        absl::StrCat(with_answers ? "Answers to exercise " : "Exercise ",
                     exercise.number, exercise.student.empty() ? "" : " for ",
                     Printable(exercise.student)),
        /*starts_page=*/exercise.number == 1 && !document.empty()});
    const bool has_writes =
        std::ranges::any_of(exercise.references, &Access::is_write);
    const bool has_opt =
        std::ranges::any_of(exercise.answers, [](const Story& answer) {
          return answer.config.policy.info->sees == Sees::kFuture;
        });
    document.emplace_back(Paragraph{absl::StrCat(
        "A program makes the references ", AsTyped(exercise.references),
        has_writes ? ", where w is a write." : ".",
        " Memory starts empty, and frames fill from 0. For each policy, give "
        "the frames after each reference, the faults and the victims.",
        has_opt ? " Of pages that are never used again, opt evicts the least "
                  "recently used."
                : "")});
    for (const Story& answer : exercise.answers) {
      Append(document, with_answers
                           ? DocumentOf(answer)
                           : Document{Paragraph{Title(answer.config) + ':'},
                                      BlankSheetOf(answer)});
    }
    if (with_answers) document.emplace_back(Legend(exercise.answers));
  }
  return document;
}

std::string JsonOf(std::span<const Exercise> exercises, bool with_answers) {
  nlohmann::ordered_json results = nlohmann::ordered_json::array();
  for (const Exercise& exercise : exercises) {
    nlohmann::ordered_json result = {{"student", exercise.student},
                                     {"exercise", exercise.number},
                                     {"refs", AsTyped(exercise.references)}};
    for (const Story& answer : exercise.answers) {
      nlohmann::ordered_json run = JsonOf(answer);
      if (!with_answers) run.erase(run.find("faults"), run.end());
      result["runs"].push_back(std::move(run));
    }
    results.push_back(std::move(result));
  }
  return ResultsJson(std::move(results));
}

}  // namespace pagesim
