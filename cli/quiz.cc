#include "course/quiz.h"

#include "cli/commands.h"
#include "cli/console.h"
#include "cli/document_flags.h"
#include "cli/grid_flags.h"
#include "course/roster.h"
#include "trace/io/encoding.h"

namespace pagesim {
namespace {

absl::Status AddStudents(const std::vector<std::string>& ids,
                         std::vector<std::string>& students) {
  const size_t before = students.size();
  for (const std::string& piece : ids) {
    const std::string id(absl::StripAsciiWhitespace(piece));
    if (std::ranges::count(students, id) > 0)
      return Error(Quoted(id), " is listed twice");
    students.push_back(id);
  }
  return students.size() > before ? absl::OkStatus()
                                  : Error("it names no student");
}

absl::Status AddRoster(absl::string_view path,
                       std::vector<std::string>& students) {
  PAGESIM_ASSIGN_OR_RETURN(const std::string text,
                           ReadTextFile(std::string(path)));
  const Roster roster = Roster::Parse(text);
  for (const std::string& line : roster.skipped)
    Say(absl::StrCat(path, ": skipped the heading ", Quoted(line)));
  return At(path, AddStudents(roster.students, students));
}

}  // namespace

absl::Status QuizCommand(std::span<char*> arguments) {
  const Usage usage = {
      "quiz [FLAGS]",
      "Makes exercises in which a student fills in the frames for a reference "
      "string. Each student id gets a string of its own. "
      "The same flags with --answers give the key, so keep --seed to yourself.",
      {
          "pagesim quiz --student s1001 --kind differ",
          "pagesim quiz --student s1001 --kind differ --answers",
          "pagesim quiz --roster ids.txt --kind belady --output latex > "
          "quiz.tex",
      },
  };
  Quiz quiz;
  std::optional<uint64_t> pages;
  std::optional<uint64_t> length;
  std::vector<std::string> students;
  bool with_answers = false;
  DocumentFlags output;
  const Flags flags = {
      {"student", "ID,...", "whom the exercises are for",
       [&](absl::string_view ids) {
         return AddStudents(absl::StrSplit(ids, ',', absl::SkipWhitespace()),
                            students);
       }},
      {"roster", "FILE", "the same, an id on each line",
       [&](absl::string_view path) { return AddRoster(path, students); }},
      {"answers", nullptr, "print the answer key", SetTrue(with_answers)},
      {"kind", "KIND",
       "any (default); differ: no two policies fault equally often; belady: "
       "one more frame makes the first policy worse",
       SetParsed(quiz.kind, OneOf<QuizKind>(kQuizKindNames))},
      {"policy", "A,B,...",
       "those to be worked (default: fifo,lru,opt, but fifo for belady)",
       AppendParsed(quiz.policies, ParsePagingPolicy)},
      {"frames", "N", "the size of fast memory (default: 3)",
       SetParsed(quiz.frames, CountIn(1, 16))},
      {"lookahead", "L", "how many other pages a policy sees (default: 0)",
       SetParsed(quiz.lookahead, CountIn(0))},
      {"pages", "N", "pages are 1 to N (default: 3 more than the frames)",
       SetParsed(pages, CountIn(2, 99))},
      {"references", "N", "the length (default: 4 for each frame, and 4 more)",
       SetParsed(length, CountIn(4, 200)), 'n'},
      {"writes", "SHARE", "from 0 to 1 (default: 0)",
       SetParsed(quiz.write_share, RealIn(0, 1))},
      {"questions", "N", "exercises for each student (default: 1)",
       SetParsed(quiz.questions, CountIn(1, 100))},
      SeedFlag(quiz.seed),
  };
  PAGESIM_RETURN_IF_ERROR(
      ParseFlagsAlone(usage, {flags, output.flags()}, arguments));
  quiz.pages = pages.value_or(quiz.frames + 3);
  quiz.length = length.value_or(4 * quiz.frames + 4);
  if (quiz.policies.empty())
    quiz.policies = quiz.kind == QuizKind::kBelady
                        ? PoliciesNamed({"fifo"})
                        : PoliciesNamed({"fifo", "lru", "opt"});
  if (students.empty()) students = {""};
  PAGESIM_ASSIGN_OR_RETURN(
      const auto exercises,
      MakeExercises(quiz, students,
                    ProgressLine("making exercises").progress()));
  return output.wants_json()
             ? Print(JsonOf(exercises, with_answers))
             : output.Print(DocumentOf(exercises, with_answers));
}

}  // namespace pagesim
