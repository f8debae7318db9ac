// In the docs, a block that starts with "$ " is a transcript: commands, each
// with what it prints.

#include <gmock/gmock.h>

#include <filesystem>
#include <fstream>
#include <functional>

#include "tests/cli/shell.h"

namespace pagesim {
namespace {

struct Exchange {
  std::string command;
  std::string output;
};

std::vector<Exchange> ExchangesIn(const std::string& path) {
  std::vector<Exchange> exchanges;
  std::ifstream file(path);
  bool is_in_transcript = false;
  for (std::string line; std::getline(file, line);) {
    if (line.starts_with("```")) {
      is_in_transcript = false;
    } else if (line.starts_with("$ ")) {
      is_in_transcript = true;
      exchanges.push_back({line.substr(2), ""});
    } else if (is_in_transcript && exchanges.back().command.ends_with('\\')) {
      exchanges.back().command += '\n' + line;
    } else if (is_in_transcript) {
      exchanges.back().output += line + '\n';
    }
  }
  return exchanges;
}

std::vector<std::string> PagesOfTheManual() {
  std::vector<std::string> pages = {"README.md"};
  for (const auto& entry : std::filesystem::directory_iterator("docs")) {
    if (entry.path().extension() == ".md") pages.push_back(entry.path());
  }
  std::ranges::sort(pages);
  return pages;
}

std::vector<std::string> PagesWith(bool (*has_commands)(const std::string&)) {
  std::vector<std::string> pages = PagesOfTheManual();
  std::erase_if(pages, std::not_fn(has_commands));
  return pages;
}

class Docs : public Shell, public testing::WithParamInterface<std::string> {};

TEST_P(Docs, ShowWhatTheirCommandsPrint) {
  Out("ln -s $PROJECT/examples .");
  for (const auto& [command, output] : ExchangesIn(GetParam())) {
    EXPECT_EQ(Out(command), output) << command;
  }
}

INSTANTIATE_TEST_SUITE_P(
    Pages, Docs, testing::ValuesIn(PagesWith([](const std::string& page) {
      return !ExchangesIn(page).empty();
    })));

class DocsExamples : public Docs {};

std::vector<std::string> OtherCommandsIn(const std::string& path) {
  std::vector<std::string> commands;
  std::ifstream file(path);
  bool is_in_block = false;
  for (std::string line; std::getline(file, line);) {
    if (line.starts_with("```")) is_in_block = !is_in_block;
    // The last column of the table of theorems.
    if (path == "docs/theorems.md" && line.starts_with('|') &&
        line.ends_with("` |") && line.find(" --") != std::string::npos) {
      const size_t start = line.rfind("| `") + 3;
      commands.push_back("pagesim " +
                         line.substr(start, line.size() - 3 - start));
    }
    if (is_in_block && path == "docs/blame.md" && line.starts_with("cc "))
      commands.push_back("ln -sf $PROJECT/examples . && " + line);
    if (is_in_block && line.starts_with("pagesim ") && !line.ends_with('|'))
      commands.push_back(line);
  }
  return commands;
}

TEST_P(DocsExamples, Run) {
  Out(R"(cp -RL $PROJECT/examples/lab/* . && cp teacher/solution.c . && mkdir submissions && cp solution.c submissions
cp traces/phases.txt TRACE && cp TRACE gcc.trace && cp TRACE words.txt && gzip -k gcc.trace && pagesim convert TRACE -o big.native
seq 3 >ids.txt && printf 'time,lbn\n0,7\n' >io.csv && echo 0,4096,8,R >mem.csv)");
  if (GetParam() == "docs/courses.md") Out("cp solution.c mine.c");
  std::vector<std::string> commands = OtherCommandsIn(GetParam());
  if (kIsSanitized) commands.resize(1);
  for (const std::string& command : commands) {
    const Outcome outcome = Sh(command);
    EXPECT_EQ(outcome.status, command.ends_with("--against lru") ? 1 : 0)
        << command << '\n'
        << outcome.err;
  }
}

INSTANTIATE_TEST_SUITE_P(
    Pages, DocsExamples,
    testing::ValuesIn(PagesWith([](const std::string& page) {
      return !OtherCommandsIn(page).empty();
    })));

}  // namespace
}  // namespace pagesim
