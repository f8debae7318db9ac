#include "course/quiz/quiz.h"

#include "cli/command_line.h"
#include "cli/commands.h"
#include "cli/console.h"
#include "cli/document_flags.h"
#include "course/quiz/moodle.h"
#include "course/quiz/roster.h"
#include "experiment/grid_flags.h"
#include "experiment/machine_flags.h"
#include "experiment/trace_flags.h"
#include "trace/io/encoding.h"

namespace pagesim {
namespace {

// Gathers the students from the flags, in their order. A roster is read only
// when all flags are known, as its columns may be named after it.
class StudentFlags {
 public:
  Flags flags() {
    return {
        {"student", "ID,...", "the ids of the students",
         [this](absl::string_view ids) {
           sources_.push_back({std::string(ids), /*is_roster=*/false});
           return absl::OkStatus();
         }},
        {"roster", "FILE", "a file with one student on each line",
         [this](absl::string_view path) {
           sources_.push_back({std::string(path), /*is_roster=*/true});
           return absl::OkStatus();
         }},
        {"id-column", "NAME|N",
         "the roster's column of ids, which alone then decides the exercises; "
         "N counts from 1 (default: the whole line)",
         SetText(columns_.id)},
        {"name-column", "NAME|N",
         "the roster's column of names, to print beside the ids",
         SetText(columns_.name)},
    };
  }

  // Without any, there is one student whose id is empty.
  absl::StatusOr<std::vector<Student>> Students() const {
    if (columns_.id.empty() && !columns_.name.empty())
      return Error("--name-column needs --id-column");
    if (!columns_.id.empty() &&
        std::ranges::none_of(sources_, &Source::is_roster))
      return Error("--id-column needs --roster");
    std::vector<Student> students;
    for (const auto& [text, is_roster] : sources_) {
      PAGESIM_ASSIGN_OR_RETURN(const auto more,
                               is_roster ? FromRoster(text) : FromIds(text));
      PAGESIM_RETURN_IF_ERROR(
          At(is_roster ? text : "--student", Add(more, students)));
    }
    if (students.empty()) students.emplace_back();
    return students;
  }

 private:
  struct Source {
    std::string text;
    bool is_roster;
  };

  static std::vector<Student> FromIds(const std::string& ids) {
    std::vector<Student> students;
    for (const absl::string_view id :
         absl::StrSplit(ids, ',', absl::SkipWhitespace()))
      students.push_back({std::string(absl::StripAsciiWhitespace(id))});
    return students;
  }

  absl::StatusOr<std::vector<Student>> FromRoster(
      const std::string& path) const {
    PAGESIM_ASSIGN_OR_RETURN(const std::string text, ReadTextFile(path));
    PAGESIM_ASSIGN_OR_RETURN(Roster roster,
                             At(path, Roster::Parse(text, columns_)));
    for (const std::string& note : roster.notes)
      Say(absl::StrCat(path, ": ", note));
    return std::move(roster.students);
  }

  static absl::Status Add(const std::vector<Student>& more,
                          std::vector<Student>& students) {
    if (more.empty())
      return Error("the roster names no student; put one id on each line");
    for (const Student& student : more) {
      if (std::ranges::count(students, student.id, &Student::id) > 0)
        return Error(Quoted(student.id), " is listed twice");
      students.push_back(student);
    }
    return absl::OkStatus();
  }

  std::vector<Source> sources_;
  RosterColumns columns_;
};

struct GivenQuizSizes {
  std::optional<uint64_t> frames;
  std::optional<uint64_t> pages;
  std::optional<uint64_t> length;
};

// The defaults depend on the kind.
absl::Status FillDefaults(const GivenQuizSizes& sizes, Quiz& quiz) {
  const bool translates = quiz.kind == QuizKind::kTranslation;
  for (const char* flag : {"policy", "lookahead", "writes"})
    Terminal().RecordEffect(flag, !translates, "with --kind translation");
  for (const char* flag : {"tlb", "page-size"})
    Terminal().RecordEffect(flag, translates, "without --kind translation");
  if (quiz.page_size > uint64_t{1} << 30)
    return Error("--page-size: an exercise takes pages of at most 1GiB");
  quiz.frames = sizes.frames.value_or(translates ? 8 : 3);
  quiz.pages =
      sizes.pages.value_or(translates ? 2 * quiz.frames : quiz.frames + 3);
  quiz.length = sizes.length.value_or(translates ? 5 : 4 * quiz.frames + 4);
  if (quiz.policies.empty())
    quiz.policies = quiz.kind == QuizKind::kBelady
                        ? PoliciesNamed({"fifo"})
                        : PoliciesNamed({"fifo", "lru", "opt"});
  return absl::OkStatus();
}

Usage QuizUsage() {
  return {
      "quiz [FLAGS]",
      "Makes exercises in which a student fills in the frames for a reference "
      "string, or translates addresses. Each student id gets exercises of its "
      "own. "
      "The same flags with --answers give the key, so keep --seed to yourself.",
      {
          "pagesim quiz --student s1001 --kind differ",
          "pagesim quiz --student s1001 --kind differ --answers",
          "pagesim quiz --roster ids.txt --kind belady --output latex > "
          "quiz.tex",
          "pagesim quiz --roster ids.txt --kind translation --output moodle > "
          "quiz.xml",
      },
  };
}

}  // namespace

absl::Status QuizCommand(std::span<char*> arguments) {
  Quiz quiz;
  GivenQuizSizes sizes;
  StudentFlags listed;
  bool with_answers = false;
  DocumentFlags output(/*offers_moodle=*/true);
  const Flags flags = {
      {"answers", nullptr, "print the answer key", SetTrue(with_answers)},
      {"kind", "KIND",
       "any (default); differ: no two policies fault equally often; belady: "
       "one more frame makes the first policy worse; translation: addresses to "
       "translate with a TLB and a page table",
       SetParsed(quiz.kind, OneOf<QuizKind>(kQuizKindNames))},
      {"policy", "A,B,...",
       "the policies that the student works by hand (default: fifo,lru,opt, "
       "but fifo for belady)",
       AppendPolicies(quiz.policies, PagingPolicies(Terminal()))},
      AllocationFlag(),
      {"frames", "N",
       "how many pages fit in memory (default: 3, but 8 for translation)",
       SetParsed(sizes.frames, CountIn(1, 16))},
      {"lookahead", "L", "how many upcoming pages a policy sees (default: 0)",
       SetParsed(quiz.lookahead, CountIn(0))},
      {"pages", "N",
       "how many pages there are (default: 3 more than the frames, but twice "
       "the frames for translation)",
       SetParsed(sizes.pages, CountIn(2, 99))},
      {"references", "N",
       "how many references an exercise has (default: 4 for each frame, and 4 "
       "more, but 5 for translation)",
       SetParsed(sizes.length, CountIn(4, 200)), 'n'},
      {"writes", "SHARE",
       "the fraction of references that write, from 0 to 1 (default: 0)",
       SetParsed(quiz.write_share, RealIn(0, 1))},
      {"tlb", "ENTRIES[xWAYS]",
       "the TLB of a translation exercise; without WAYS it is fully "
       "associative (default: 4)",
       [&](absl::string_view text) { return SetTlbShape(text, quiz.tlb); }},
      {"page-size", "BYTES",
       "the page size of a translation exercise (default: 256)",
       SetParsed(quiz.page_size, ParsePageSize)},
      {"questions", "N", "exercises for each student (default: 1)",
       SetParsed(quiz.questions, CountIn(1, 100))},
      SeedFlag(quiz.seed),
  };
  PAGESIM_RETURN_IF_ERROR(ParseFlagsAlone(
      QuizUsage(), {listed.flags(), flags, output.flags()}, arguments));
  PAGESIM_RETURN_IF_ERROR(FillDefaults(sizes, quiz));
  PAGESIM_ASSIGN_OR_RETURN(const auto students, listed.Students());
  PAGESIM_ASSIGN_OR_RETURN(
      const auto exercises,
      MakeExercises(quiz, students,
                    ProgressLine("making exercises").progress()));
  if (output.wants_moodle()) return Print(AsMoodleXml(exercises));
  return output.wants_json()
             ? Print(JsonOf(exercises, with_answers))
             : output.Print(DocumentOf(exercises, with_answers));
}

}  // namespace pagesim
