#ifndef PAGESIM_TESTS_CLI_BROWSER_H_
#define PAGESIM_TESTS_CLI_BROWSER_H_

#include <sys/types.h>

#include <string>
#include <vector>

#include "nlohmann/json.hpp"

namespace pagesim {

// Headless Chromium, offline, driven over a pair of pipes by its DevTools
// protocol.
class Browser {
 public:
  explicit Browser(const std::string& profile_folder);
  ~Browser();

  void Open(const std::string& path);
  void Press(const std::string& key);
  // It waits for a promise.
  nlohmann::json Evaluate(const std::string& script);
  nlohmann::json Call(
      const std::string& method,
      const nlohmann::json& parameters = nlohmann::json::object());

  // Console errors, exceptions, and requests for anything but the page.
  const std::vector<std::string>& complaints() const { return complaints_; }

 private:
  nlohmann::json Receive();

  pid_t child_ = -1;
  int to_browser_ = -1;
  int from_browser_ = -1;
  std::string unread_;
  std::string session_;
  int last_id_ = 0;
  bool has_loaded_ = false;
  std::vector<std::string> complaints_;
};

}  // namespace pagesim

#endif  // PAGESIM_TESTS_CLI_BROWSER_H_
