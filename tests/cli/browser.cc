#include "tests/cli/browser.h"

#include <fcntl.h>
#include <poll.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <csignal>
#include <stdexcept>

namespace pagesim {

using nlohmann::json;

Browser::Browser(const std::string& profile_folder) {
  std::array<int, 2> in{};
  std::array<int, 2> out{};
  if (pipe2(in.data(), O_CLOEXEC) != 0 || pipe2(out.data(), O_CLOEXEC) != 0)
    throw std::runtime_error("no pipe");
  const std::string profile = "--user-data-dir=" + profile_folder;
  std::signal(SIGPIPE, SIG_IGN);
  child_ = fork();
  if (child_ == 0) {
    setpgid(0, 0);
    const int commands = fcntl(in[0], F_DUPFD_CLOEXEC, 10);
    const int replies = fcntl(out[1], F_DUPFD_CLOEXEC, 10);
    dup2(commands, 3);
    dup2(replies, 4);
    setenv("HOME", profile_folder.c_str(), 1);
    // A test's own folder is too long a place for Chromium's socket.
    unsetenv("TMPDIR");
    // Its sandbox will not start as root.
    execlp("chromium", "chromium", "--headless", "--log-level=3",
           "--remote-debugging-pipe", "--disable-gpu", "--disable-quic",
           "--no-first-run", "--disable-background-networking",
           "--disable-component-update", "--disable-sync",
           "--disable-dev-shm-usage", "--host-resolver-rules=MAP * ~NOTFOUND",
           profile.c_str(), geteuid() == 0 ? "--no-sandbox" : nullptr, nullptr);
    _exit(127);
  }
  close(in[0]);
  close(out[1]);
  to_browser_ = in[1];
  from_browser_ = out[0];
  const json target = Call("Target.createTarget", {{"url", "about:blank"}});
  session_ = Call("Target.attachToTarget",
                  {{"targetId", target.at("targetId")}, {"flatten", true}})
                 .at("sessionId");
  for (const char* domain :
       {"Page.enable", "Runtime.enable", "Log.enable", "Network.enable"})
    Call(domain);
  Call("Network.emulateNetworkConditions", {{"offline", true},
                                            {"latency", 0},
                                            {"downloadThroughput", -1},
                                            {"uploadThroughput", -1}});
}

Browser::~Browser() {
  kill(-child_, SIGKILL);
  waitpid(child_, nullptr, 0);
  close(to_browser_);
  close(from_browser_);
}

void Browser::Open(const std::string& path) {
  // A change of the fragment alone would load nothing.
  if (path.find('#') != std::string::npos)
    Call("Page.navigate", {{"url", "about:blank"}});
  has_loaded_ = false;
  Call("Page.navigate", {{"url", "file://" + path}});
  while (!has_loaded_ || Evaluate("location.protocol + document.readyState") !=
                             "file:complete") {
    if (!has_loaded_) Receive();
  }
}

void Browser::Press(const std::string& key) {
  for (const char* type : {"keyDown", "keyUp"})
    // Only the text of Enter presses a button.
    Call("Input.dispatchKeyEvent",
         {{"type", type}, {"key", key}, {"text", key == "Enter" ? "\r" : ""}});
}

json Browser::Evaluate(const std::string& script) {
  const json reply = Call("Runtime.evaluate", {{"expression", script},
                                               {"returnByValue", true},
                                               {"awaitPromise", true}});
  if (reply.contains("exceptionDetails"))
    throw std::runtime_error(reply.dump());
  return reply.at("result").value("value", json());
}

json Browser::Call(const std::string& method, const json& parameters) {
  json command = {
      {"id", ++last_id_}, {"method", method}, {"params", parameters}};
  if (!session_.empty()) command["sessionId"] = session_;
  const std::string text = command.dump();
  if (write(to_browser_, text.c_str(), text.size() + 1) < 0)
    throw std::runtime_error("chromium has gone");
  while (true) {
    const json message = Receive();
    if (message.value("id", 0) != last_id_) continue;
    if (message.contains("error")) throw std::runtime_error(message.dump());
    return message.at("result");
  }
}

json Browser::Receive() {
  while (unread_.find('\0') == std::string::npos) {
    std::array<char, 65536> buffer{};
    pollfd wait = {from_browser_, POLLIN, 0};
    const ssize_t count =
        poll(&wait, 1, 120'000) > 0
            ? read(from_browser_, buffer.data(), buffer.size())
            : 0;
    if (count <= 0) throw std::runtime_error("chromium does not answer");
    unread_.append(buffer.data(), static_cast<size_t>(count));
  }
  json message = json::parse(unread_.c_str());
  unread_.erase(0, unread_.find('\0') + 1);
  const std::string event = message.value("method", "");
  has_loaded_ |= event == "Page.loadEventFired";
  const std::string url =
      event == "Network.requestWillBeSent"
          ? message["params"]["request"]["url"].get<std::string>()
          : "data:";
  const bool is_logged = event == "Log.entryAdded" &&
                         message["params"]["entry"]["level"] == "error";
  if (is_logged || event == "Runtime.exceptionThrown" ||
      event == "Runtime.consoleAPICalled" ||
      !(url.starts_with("data:") || url.ends_with(".html")))
    complaints_.push_back(message.dump());
  return message;
}

}  // namespace pagesim
