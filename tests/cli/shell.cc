#include "tests/cli/shell.h"

#include <sys/wait.h>

#include <algorithm>
#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <sstream>

namespace pagesim {
namespace {

std::string Contents(const std::string& path) {
  return (std::ostringstream() << std::ifstream(path).rdbuf()).str();
}

}  // namespace

void Shell::SetUp() {
  folder_ = testing::TempDir() + "shell-XXXXXX";
  ASSERT_NE(mkdtemp(folder_.data()), nullptr);
  std::filesystem::create_directory(folder_ + "/work");
}

Outcome Shell::Sh(const std::string& command) const {
  std::ofstream(folder_ + "/script") << command << '\n';
  // With a cache, the recorder is compiled only once.
  const std::string line =
      "export PROJECT=$PWD PATH=\"$PWD/cli:$PATH\" XDG_CACHE_HOME='" +
      testing::TempDir() + "cache'; cd '" + folder_ +
      "/work' && bash ../script </dev/null >../out 2>../err";
  const int status = std::system(line.c_str());
  return {WEXITSTATUS(status), Contents(folder_ + "/out"),
          Contents(folder_ + "/err")};
}

void Shell::Write(const std::string& name, const std::string& text) const {
  std::ofstream(PathOf(name)) << text;
}

std::string Shell::Out(const std::string& command) const {
  const Outcome outcome = Sh(command);
  EXPECT_EQ(outcome.status, 0) << command << '\n' << outcome.err;
  return outcome.out;
}

void Shell::ExpectRefusal(const std::string& command,
                          const std::string& cause) const {
  const Outcome outcome = Sh(command);
  EXPECT_EQ(outcome.status, 2) << command;
  EXPECT_EQ(outcome.out, "") << command;
  EXPECT_EQ(std::ranges::count(outcome.err, '\n'), 1) << command << '\n'
                                                      << outcome.err;
  EXPECT_NE(outcome.err.find(cause), std::string::npos) << command << '\n'
                                                        << outcome.err;
}

}  // namespace pagesim
