// In the docs, a block that starts with "$ " is a transcript: commands, each
// with what it prints.

#include <gmock/gmock.h>

#include <filesystem>
#include <fstream>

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

std::vector<std::string> PagesWithTranscripts() {
  std::vector<std::string> pages = {"README.md"};
  for (const auto& entry : std::filesystem::directory_iterator("docs")) {
    if (!ExchangesIn(entry.path()).empty()) pages.push_back(entry.path());
  }
  std::ranges::sort(pages);
  return pages;
}

class Docs : public Shell, public testing::WithParamInterface<std::string> {};

TEST_P(Docs, ShowWhatTheirCommandsPrint) {
  Out("ln -s $PROJECT/examples . && mkdir scripts && ln -s \"$(command -v "
      "pagesim)\" scripts/run");
  for (const auto& [command, output] : ExchangesIn(GetParam())) {
    if (command == "scripts/test") continue;
    EXPECT_EQ(Out(command), output) << command;
  }
}

INSTANTIATE_TEST_SUITE_P(Pages, Docs,
                         testing::ValuesIn(PagesWithTranscripts()));

}  // namespace
}  // namespace pagesim
