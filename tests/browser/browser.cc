#include "tests/browser/browser.h"

#include <fcntl.h>
#include <poll.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <csignal>
#include <filesystem>
#include <stdexcept>

#include "absl/strings/escaping.h"
#include "host/child.h"
#include "host/descriptor.h"
#include "host/process_session.h"

namespace pagesim {

using nlohmann::json;

std::unique_ptr<Browser> Browser::Start(const std::string& name,
                                        const std::string& profile_folder,
                                        bool is_dark) {
  std::filesystem::create_directories(profile_folder);
  return (name == "firefox" ? StartFirefox : StartChromium)(profile_folder,
                                                            is_dark);
}

Browser::Browser(std::vector<std::string> command, const std::string& home) {
  std::array<int, 2> in{};
  std::array<int, 2> out{};
  if (pipe2(in.data(), O_CLOEXEC) != 0 || pipe2(out.data(), O_CLOEXEC) != 0)
    throw std::runtime_error("no pipe");
  std::signal(SIGPIPE, SIG_IGN);
  child_ = StartProgram(std::move(command), [&] {
             setsid();
             const int commands = fcntl(in[0], F_DUPFD_CLOEXEC, 10);
             const int replies = fcntl(out[1], F_DUPFD_CLOEXEC, 10);
             dup2(commands, 3);
             dup2(replies, 4);
             setenv("HOME", home.c_str(), 1);
             // A test's own folder is too long a place for Chromium's socket.
             unsetenv("TMPDIR");
           }).value();
  close(in[0]);
  close(out[1]);
  to_browser_ = in[1];
  from_browser_ = out[0];
}

Browser::~Browser() {
  KillSession(child_);
  waitpid(child_, nullptr, 0);
  close(to_browser_);
  close(from_browser_);
}

void Browser::Open(const std::string& path) {
  // A change of the fragment alone would load nothing.
  Navigate("about:blank");
  Navigate("file://" + path);
}

json Browser::Send(json command) {
  command["id"] = ++last_id_;
  if (!WriteAll(to_browser_, command.dump() + '\0'))
    throw std::runtime_error("the browser has gone");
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
    if (count <= 0) throw std::runtime_error("the browser does not answer");
    unread_.append(buffer.data(), static_cast<size_t>(count));
  }
  json message = json::parse(unread_.c_str());
  unread_.erase(0, unread_.find('\0') + 1);
  if (message.contains("method")) OnEvent(message["method"], message["params"]);
  return message;
}

std::string Browser::DataOf(const json& result) {
  std::string bytes;
  absl::Base64Unescape(result.at("data").get<std::string>(), &bytes);
  return bytes;
}

}  // namespace pagesim
