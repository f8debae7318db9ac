#ifndef PAGESIM_TESTS_BROWSER_BROWSER_H_
#define PAGESIM_TESTS_BROWSER_BROWSER_H_

#include <sys/types.h>

#include <memory>
#include <string>
#include <vector>

#include "nlohmann/json.hpp"

namespace pagesim {

// A headless browser with no network. Commands and replies are JSON, and travel
// over a pair of pipes.
class Browser {
 public:
  // `name` is "chromium" or "firefox".
  static std::unique_ptr<Browser> Start(const std::string& name,
                                        const std::string& profile_folder,
                                        bool is_dark = false);
  virtual ~Browser();

  void Open(const std::string& path);
  // It waits for a promise.
  virtual nlohmann::json Evaluate(const std::string& script) = 0;
  // A letter, or a name such as "ArrowLeft".
  virtual void Press(const std::string& key) = 0;
  virtual void ClickAt(int x, int y) = 0;
  virtual void Resize(int width, int height) = 0;
  virtual std::string PrintToA4() = 0;   // As a PDF.
  virtual std::string Screenshot() = 0;  // As a PNG.

  // Console messages, exceptions, and requests for anything but the page.
  const std::vector<std::string>& complaints() const { return complaints_; }

 protected:
  // The program reads commands on descriptor 3, and replies on 4. Each ends in
  // a NUL.
  Browser(std::vector<std::string> command, const std::string& home);

  virtual void Navigate(const std::string& url) = 0;
  virtual void OnEvent(const std::string& name,
                       const nlohmann::json& event) = 0;

  // `command` lacks only its id. Returns its result.
  nlohmann::json Send(nlohmann::json command);
  nlohmann::json Receive();
  void Complain(const nlohmann::json& event) {
    complaints_.push_back(event.dump());
  }
  static bool IsForeign(const std::string& url) {
    return !url.starts_with("data:") && url.find(".html") == std::string::npos;
  }
  static std::string DataOf(const nlohmann::json& result);

 private:
  pid_t child_ = -1;
  int to_browser_ = -1;
  int from_browser_ = -1;
  std::string unread_;
  int last_id_ = 0;
  std::vector<std::string> complaints_;
};

std::unique_ptr<Browser> StartChromium(const std::string& profile_folder,
                                       bool is_dark);
std::unique_ptr<Browser> StartFirefox(const std::string& profile_folder,
                                      bool is_dark);

}  // namespace pagesim

#endif  // PAGESIM_TESTS_BROWSER_BROWSER_H_
