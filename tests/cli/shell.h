#ifndef PAGESIM_TESTS_CLI_SHELL_H_
#define PAGESIM_TESTS_CLI_SHELL_H_

#include <gtest/gtest.h>

#include <string>

#include "tests/sanitized.h"

namespace pagesim {

struct Outcome {
  int status;
  std::string out;
  std::string err;
};

// Runs commands as a user would, in an empty folder, with pagesim on the PATH
// and the project's files under $PROJECT.
class Shell : public testing::Test {
 protected:
  void SetUp() override;

  Outcome Sh(const std::string& command) const;
  // What a command prints. It must succeed.
  std::string Out(const std::string& command) const;
  // Expects status 2, no result, and one message that holds `cause`.
  void ExpectRefusal(const std::string& command,
                     const std::string& cause) const;

  void Write(const std::string& name, const std::string& text) const;
  std::string PathOf(const std::string& name) const {
    return folder_ + "/work/" + name;
  }

 private:
  std::string folder_;
};

}  // namespace pagesim

#endif  // PAGESIM_TESTS_CLI_SHELL_H_
