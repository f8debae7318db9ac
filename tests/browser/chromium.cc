// Chromium, by its DevTools protocol.

#include <unistd.h>

#include <stdexcept>

#include "tests/browser/browser.h"

namespace pagesim {
namespace {

using nlohmann::json;

class Chromium final : public Browser {
 public:
  Chromium(const std::string& profile, bool is_dark)
      : Browser(CommandFor(profile), profile) {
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
    if (is_dark)
      Call("Emulation.setEmulatedMedia",
           {{"features",
             {{{"name", "prefers-color-scheme"}, {"value", "dark"}}}}});
  }

  json Evaluate(const std::string& script) override {
    const json reply = Call("Runtime.evaluate", {{"expression", script},
                                                 {"returnByValue", true},
                                                 {"awaitPromise", true},
                                                 {"userGesture", true}});
    if (reply.contains("exceptionDetails"))
      throw std::runtime_error(reply.dump());
    return reply.at("result").value("value", json());
  }

  void Press(const std::string& key) override {
    for (const char* type : {"keyDown", "keyUp"})
      // Only the text of Enter presses a button.
      Call(
          "Input.dispatchKeyEvent",
          {{"type", type}, {"key", key}, {"text", key == "Enter" ? "\r" : ""}});
  }

  void ClickAt(int x, int y) override {
    for (const char* type : {"mouseMoved", "mousePressed", "mouseReleased"})
      Call("Input.dispatchMouseEvent", {{"type", type},
                                        {"x", x},
                                        {"y", y},
                                        {"button", "left"},
                                        {"clickCount", 1}});
  }

  void Resize(int width, int height) override {
    Call("Emulation.setDeviceMetricsOverride", {{"width", width},
                                                {"height", height},
                                                {"deviceScaleFactor", 1},
                                                {"mobile", false}});
  }

  std::string PrintToA4() override {
    return DataOf(Call("Page.printToPDF",
                       {{"paperWidth", 8.27}, {"paperHeight", 11.69}}));
  }
  std::string Screenshot() override {
    return DataOf(Call("Page.captureScreenshot"));
  }

 private:
  static std::vector<std::string> CommandFor(const std::string& profile) {
    std::vector<std::string> words = {"chromium",
                                      "--headless",
                                      "--log-level=3",
                                      "--remote-debugging-pipe",
                                      "--disable-gpu",
                                      "--disable-quic",
                                      "--no-first-run",
                                      "--disable-background-networking",
                                      "--disable-component-update",
                                      "--disable-sync",
                                      "--disable-dev-shm-usage",
                                      "--host-resolver-rules=MAP * ~NOTFOUND",
                                      "--user-data-dir=" + profile};
    // Its sandbox will not start as root.
    if (geteuid() == 0) words.emplace_back("--no-sandbox");
    return words;
  }

  json Call(const std::string& method,
            const json& parameters = json::object()) {
    json command = {{"method", method}, {"params", parameters}};
    if (!session_.empty()) command["sessionId"] = session_;
    return Send(command);
  }

  void Navigate(const std::string& url) override {
    has_loaded_ = false;
    Call("Page.navigate", {{"url", url}});
    const std::string ready = url.substr(0, url.find(':')) + ":complete";
    while (!has_loaded_ ||
           Evaluate("location.protocol + document.readyState") != ready) {
      if (!has_loaded_) Receive();
    }
  }

  void OnEvent(const std::string& name, const json& event) override {
    has_loaded_ |= name == "Page.loadEventFired";
    if ((name == "Log.entryAdded" && event["entry"]["level"] == "error") ||
        name == "Runtime.exceptionThrown" ||
        name == "Runtime.consoleAPICalled" ||
        (name == "Network.requestWillBeSent" &&
         IsForeign(event["request"]["url"])))
      Complain(event);
  }

  std::string session_;
  bool has_loaded_ = false;
};

}  // namespace

std::unique_ptr<Browser> StartChromium(const std::string& profile_folder,
                                       bool is_dark) {
  return std::make_unique<Chromium>(profile_folder, is_dark);
}

}  // namespace pagesim
