#include "course/grading/grade_report.h"

#include "absl/strings/ascii.h"
#include "absl/strings/str_format.h"
#include "absl/strings/str_join.h"
#include "absl/strings/str_replace.h"
#include "base/text.h"
#include "report/json_text.h"

namespace pagesim {
namespace {

std::string FirstFeedback(const Grade& grade) {
  const auto failed =
      std::ranges::find(grade.verdicts, false, &Grade::Verdict::passed);
  return failed == grade.verdicts.end() ? "" : failed->feedback;
}

// "Counts compared: faults, writebacks.", or nothing for a policy.
std::string WhatWasCompared(const Grade::Verdict& verdict) {
  return verdict.compared.empty()
             ? ""
             : absl::StrCat("Counts compared: ",
                            absl::StrJoin(verdict.compared, ", "), ".\n");
}

std::string OutputOf(const Grade::Verdict& verdict) {
  return WhatWasCompared(verdict) + verdict.feedback;
}

double Earned(const Grade& grade, const Rubric& rubric, size_t index) {
  return grade.verdicts[index].passed ? rubric.cases[index].points : 0;
}

}  // namespace

std::string GradeAsText(const Grade& grade, const Rubric& rubric) {
  std::string text = absl::StrCat(
      Printable(grade.name), ": ", grade.score, " of ", rubric.points(),
      rubric.points() == 1 ? " point\n" : " points\n");
  for (size_t index = 0; index < rubric.cases.size(); ++index) {
    const Grade::Verdict& verdict = grade.verdicts[index];
    absl::StrAppend(&text, verdict.passed ? "  passed  " : "  FAILED  ",
                    Printable(rubric.cases[index].name), "\n",
                    verdict.compared.empty() ? "" : "          ",
                    WhatWasCompared(verdict));
  }
  for (const std::string& part : {grade.warnings, FirstFeedback(grade)})
    absl::StrAppend(&text, part.empty() ? "" : "\n", part);
  return text;
}

std::string GradeAsGradescope(const Grade& grade, const Rubric& rubric) {
  nlohmann::ordered_json json = {{"score", grade.score},
                                 {"output", grade.warnings}};
  for (size_t index = 0; index < rubric.cases.size(); ++index) {
    const GradedCase& graded = rubric.cases[index];
    // A total would give a hidden case away. Without one, Gradescope adds the
    // cases up itself, and keeps the sum from the student.
    if (graded.visibility != "visible") json.erase("score");
    json["tests"].push_back(
        {{"name", graded.name},
         {"score", Earned(grade, rubric, index)},
         {"max_score", graded.points},
         {"status", grade.verdicts[index].passed ? "passed" : "failed"},
         {"output", OutputOf(grade.verdicts[index])},
         {"visibility", graded.visibility}});
  }
  return JsonText(json, 2) + '\n';
}

std::string GradeAsPrairieLearn(const Grade& grade, const Rubric& rubric) {
  // What is not gradable costs a student no attempt.
  if (!grade.could_run())
    return JsonText({{"gradable", false},
                     {"message", "The submission could not be run."},
                     {"output", FirstFeedback(grade)}},
                    2) +
           '\n';
  nlohmann::ordered_json json = {
      {"gradable", true},
      {"score", rubric.points() > 0
                    ? std::min(grade.score / rubric.points(), 1.0)
                : grade.passed() ? 1.0
                                 : 0.0},
      {"output", grade.warnings}};
  for (size_t index = 0; index < rubric.cases.size(); ++index) {
    const GradedCase& graded = rubric.cases[index];
    // PrairieLearn shows a student all that is in the file.
    json["tests"].push_back({{"name", graded.name},
                             {"points", Earned(grade, rubric, index)},
                             {"max_points", graded.points},
                             {"output", graded.visibility == "visible"
                                            ? OutputOf(grade.verdicts[index])
                                            : ""}});
  }
  return JsonText(json, 2) + '\n';
}

std::string GradesAsJunit(std::span<const Grade> grades, const Rubric& rubric) {
  std::string xml =
      "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites>\n";
  for (const Grade& grade : grades) {
    const std::string suite = AsXmlText(Printable(grade.name));
    absl::StrAppendFormat(
        &xml, "  <testsuite name=\"%s\" tests=\"%d\" failures=\"%d\">\n", suite,
        grade.verdicts.size(),
        std::ranges::count(grade.verdicts, false, &Grade::Verdict::passed));
    for (size_t index = 0; index < rubric.cases.size(); ++index) {
      const Grade::Verdict& verdict = grade.verdicts[index];
      const std::string& feedback = verdict.feedback;
      absl::StrAppendFormat(&xml, R"(    <testcase classname="%s" name="%s">)",
                            suite,
                            AsXmlText(Printable(rubric.cases[index].name)));
      if (!verdict.passed)
        absl::StrAppendFormat(
            &xml, R"(<failure message="%s">%s</failure>)",
            AsXmlText(feedback.substr(0, feedback.find('\n'))),
            AsXmlText(feedback));
      if (!verdict.compared.empty())
        absl::StrAppend(&xml, "<system-out>", WhatWasCompared(verdict),
                        "</system-out>");
      xml += "</testcase>\n";
    }
    xml += "  </testsuite>\n";
  }
  return xml + "</testsuites>\n";
}

std::string GradesAsCsv(std::span<const Grade> grades, const Rubric& rubric) {
  std::string csv = "submission,score,max_score,";
  for (const GradedCase& graded : rubric.cases)
    absl::StrAppend(&csv, CsvCell(graded.name), ",");
  csv += "feedback\n";
  for (const Grade& grade : grades) {
    absl::StrAppend(&csv, CsvCell(grade.name), ",", grade.score, ",",
                    rubric.points(), ",");
    for (size_t index = 0; index < rubric.cases.size(); ++index)
      absl::StrAppend(&csv, Earned(grade, rubric, index), ",");
    // The tables would not survive a cell.
    const std::string feedback = FirstFeedback(grade);
    absl::StrAppend(
        &csv,
        CsvCell(absl::StripAsciiWhitespace(absl::StrReplaceAll(
            feedback.substr(0, std::min(feedback.find("\n\n"),
                                        feedback.find("To see it again"))),
            {{"\n", " "}}))),
        "\n");
  }
  return csv;
}

}  // namespace pagesim
