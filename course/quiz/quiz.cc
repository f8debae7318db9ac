#include "course/quiz/quiz.h"

#include <xxhash.h>

#include <map>

#include "base/status.h"
#include "base/text.h"
#include "course/quiz/paging_task.h"
#include "course/quiz/translation_task.h"
#include "report/row_writer.h"

namespace pagesim {

absl::StatusOr<std::vector<Exercise>> MakeExercises(
    const Quiz& quiz, std::span<const Student> students, Progress* progress) {
  const auto make = quiz.kind == QuizKind::kTranslation ? MakeTranslationTask
                                                        : MakePagingTask;
  Expect(progress, students.size() * quiz.questions);
  ProgressPart part(progress);
  std::vector<Exercise> exercises;
  std::map<std::string, std::string> owners;
  for (const Student& student : students) {
    Random random(
        XXH3_64bits_withSeed(student.id.data(), student.id.size(), quiz.seed));
    for (uint64_t number = 1; number <= quiz.questions; ++number) {
      PAGESIM_ASSIGN_OR_RETURN(Task task, make(quiz, random));
      const std::string& owner =
          owners.try_emplace(task.references, student.id).first->second;
      if (owner != student.id)
        return Error(Quoted(owner), " and ", Quoted(student.id),
                     " would get the same string; change --seed, or raise "
                     "--references or --pages");
      exercises.push_back({student, number, std::move(task)});
      part.Reach(exercises.size());
    }
  }
  return exercises;
}

Document DocumentOf(std::span<const Exercise> exercises, bool with_answers) {
  Document document;
  for (const auto& [student, number, task] : exercises) {
    document.emplace_back(Heading{
        absl::StrCat(with_answers ? "Answers to exercise " : "Exercise ",
                     number, student.id.empty() ? "" : " for ",
                     Printable(student.Label())),
        /*starts_page=*/number == 1 && !document.empty()});
    Append(document, with_answers ? task.key : task.question);
  }
  return document;
}

std::string JsonOf(std::span<const Exercise> exercises, bool with_answers) {
  nlohmann::ordered_json results = nlohmann::ordered_json::array();
  for (const auto& [student, number, task] : exercises) {
    results.push_back({{"student", student.id},
                       {"exercise", number},
                       {"refs", task.references}});
    if (!student.name.empty()) results.back()["name"] = student.name;
    results.back().update(with_answers ? task.key_json : task.question_json);
  }
  return TreesAsJson(results);
}

}  // namespace pagesim
