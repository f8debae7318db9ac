#include <gmock/gmock.h>

#include <set>

#include "tests/cli/results.h"

namespace pagesim {
namespace {

using nlohmann::json;
using testing::HasSubstr;
using testing::Not;

using QuizCommand = ResultsShell;

TEST_F(QuizCommand, GivesEachStudentAStringAndAKeyThatRunConfirms) {
  const json keys = Rows(
      "printf '\\xef\\xbb\\xbfa\\r\\n\\r\\nb\\r\\nc' >ids; pagesim quiz "
      "--roster ids --kind differ --writes 0.3 --answers");
  std::set<std::string> strings;
  for (const json& key : keys) {
    strings.insert(key["refs"].get<std::string>());
    const json rows =
        Rows("pagesim run --frames 3 --refs " + key["refs"].dump());
    std::set<int> faults;
    for (size_t run = 0; run < 3; ++run) {
      EXPECT_EQ(rows[run]["faults"], key["runs"][run]["faults"]);
      faults.insert(rows[run]["faults"].get<int>());
    }
    EXPECT_EQ(faults.size(), 3U);
  }
  EXPECT_EQ(strings.size(), 3U);
  const json alone =
      Rows("pagesim quiz --student b --kind differ --writes 0.3")[0];
  EXPECT_EQ(alone["refs"], keys[1]["refs"]);
  EXPECT_FALSE(alone["runs"][0].contains("faults") ||
               alone["runs"][0].contains("steps"));
  EXPECT_THAT(Out("pagesim quiz"), Not(HasSubstr(" F ")));
}

TEST_F(QuizCommand, FindsBeladysAnomaly) {
  for (const json& exercise :
       Rows("pagesim quiz --student a,b --kind belady")) {
    const json rows = Rows("pagesim run --policy fifo --frames 3,4 --refs " +
                           exercise["refs"].dump());
    EXPECT_LT(rows[0]["faults"], rows[1]["faults"]);
  }
  ExpectRefusal("pagesim quiz --student a,a", "listed twice");
  ExpectRefusal("pagesim quiz --policy random", "randomised");
  ExpectRefusal(
      "pagesim quiz --student $(seq -s, 40) --frames 1 --pages 3 --references "
      "4 "
      "--policy lru",
      "no string");
}

TEST_F(QuizCommand, PrintsEachRuleThatItsKeyDependsOn) {
  const auto sheet = [&](const std::string& flags) {
    return Out("pagesim quiz --width 9999 " + flags);
  };
  EXPECT_THAT(sheet("--policy clock"), HasSubstr("loaded with its bit set"));
  EXPECT_THAT(sheet("--policy clock:load-bit=0"),
              HasSubstr("loaded with its bit clear"));
  EXPECT_THAT(sheet("--policy clock:bits=2"), HasSubstr("Here bits is 2"));
  EXPECT_THAT(sheet("--policy nru --frames 4"),
              HasSubstr("after every 4 references"));
  EXPECT_THAT(sheet("--policy aging:tick=5"),
              HasSubstr("After every 5 references"));
  EXPECT_THAT(sheet("--policy lfu:fifo-ties=1"),
              HasSubstr("In a tie, it is the one that was loaded longest ago"));
  EXPECT_THAT(sheet("--lookahead 2"), HasSubstr("2 different pages"));
  EXPECT_THAT(
      sheet(
          "--policy "
          "lifo,mru,mfu,lru-k,esc,sieve,working-set,wsclock,segmented-fifo,2q"),
      Not(HasSubstr("{")));
}

// The answers are worked out here from the tables that the student is given.
TEST_F(QuizCommand, TranslatesAddressesAsItsTablesSay) {
  for (const std::string flags :
       {"", "--tlb 6x2 --frames 9 --pages 11 --page-size 4KiB -n 12"}) {
    const std::string quiz =
        "pagesim quiz --kind translation --questions 20 " + flags;
    EXPECT_FALSE(Rows(quiz)[0].contains("translations"));
    for (const json& key : Rows(quiz + " --answers")) {
      const uint64_t page_size = key["page_size"];
      std::set<uint64_t> cached;
      for (const json& entry : key["tlb"]) {
        cached.insert(entry["page"].get<uint64_t>());
        EXPECT_EQ(entry["frame"],
                  key["page_table"][entry["page"].get<size_t>()]);
      }
      std::set<std::pair<bool, bool>> outcomes;
      for (const json& answer : key["translations"]) {
        const uint64_t address =
            std::stoull(answer["address"].get<std::string>(), nullptr, 16);
        const json& frame = key["page_table"][address / page_size];
        EXPECT_EQ(answer["page"], address / page_size);
        EXPECT_EQ(answer["offset"], address % page_size);
        EXPECT_EQ(answer["tlb"] == "hit", cached.contains(address / page_size));
        EXPECT_EQ(answer["fault"], frame.is_null());
        outcomes.emplace(answer["tlb"] == "hit", frame.is_null());
        if (frame.is_null()) continue;
        EXPECT_EQ(
            std::stoull(answer["physical"].get<std::string>(), nullptr, 16),
            frame.get<uint64_t>() * page_size + address % page_size);
      }
      EXPECT_EQ(outcomes.size(), 3U);
    }
  }
  ExpectRefusal("pagesim quiz --kind translation --frames 4",
                "more than the 4 of --tlb");
}

TEST_F(QuizCommand, WritesItsKeyIntoMoodlesEmbeddedAnswers) {
  const std::string quiz =
      "pagesim quiz --student 'a<&{1:SA:=x},b' --questions 2 --policy fifo -n "
      "8 ";
  Out(quiz + "--output moodle > quiz.xml");
  Write("read.py", R"py(
import json, re, xml.etree.ElementTree as tree
root = tree.parse("quiz.xml").getroot()
print(json.dumps([[root.tag, q.get("type"), q.findtext("name/text") or q.findtext("category/text"),
                   re.findall(r"\{1:SHORTANSWER:=([^~}]+)", q.findtext("questiontext[@format='html']/text", ""))]
                  for q in root]))
)py");
  const json questions = json::parse(Out("python3 read.py"));
  ASSERT_EQ(questions.size(), 6U);
  EXPECT_EQ(
      questions[3],
      json::parse(
          R"(["quiz", "category", "$course$/top/pagesim/Exercise 2", []])"));
  EXPECT_EQ(questions[1][1], "cloze");
  EXPECT_EQ(questions[1][2], "Exercise 1 for a<&{1:SA:=x}");
  const json steps = Rows(quiz + "--answers")[0]["runs"][0]["steps"];
  json answers;
  for (size_t frame = 0; frame < 3; ++frame) {
    for (const json& step : steps)
      answers.push_back(
          step["memory"][frame].is_null() ? json("-") : step["memory"][frame]);
  }
  for (const json& step : steps)
    answers.push_back(step["fault"] == true ? "F" : "-");
  EXPECT_EQ(questions[1][3], answers);
  ExpectRefusal("pagesim explain --refs 1 --output moodle", "unknown value");
}

}  // namespace
}  // namespace pagesim
