// Firefox, by WebDriver BiDi.

#include <fstream>
#include <map>
#include <stdexcept>

#include "tests/browser/browser.h"

namespace pagesim {
namespace {

using nlohmann::json;

// BiDi tags each value with its type.
json Untagged(const json& tagged) {
  const std::string type = tagged.at("type");
  if (type != "array" && type != "object") return tagged.value("value", json());
  json plain = type == "array" ? json::array() : json::object();
  for (const json& item : tagged.value("value", json::array())) {
    if (type == "array") {
      plain.push_back(Untagged(item));
    } else {
      plain[item[0].get<std::string>()] = Untagged(item[1]);
    }
  }
  return plain;
}

class Firefox final : public Browser {
 public:
  // Only Debian's Python has Debian's modules.
  explicit Firefox(const std::string& profile)
      : Browser({"/usr/bin/python3", "tests/browser/firefox_pipe.py", profile},
                profile) {
    Call("session.new", {{"capabilities", json::object()}});
    context_ = Call("browsingContext.create", {{"type", "tab"}}).at("context");
    Call("session.subscribe",
         {{"events", {"log.entryAdded", "network.beforeRequestSent"}},
          {"contexts", {context_}}});
  }

  json Evaluate(const std::string& script) override {
    const json reply =
        Call("script.evaluate", {{"expression", script},
                                 {"target", {{"context", context_}}},
                                 {"awaitPromise", true},
                                 {"userActivation", true}});
    if (reply.at("type") != "success") throw std::runtime_error(reply.dump());
    return Untagged(reply.at("result"));
  }

  void Press(const std::string& key) override {
    static const std::map<std::string, std::string> codes = {
        {"Enter", "\ue006"},
        {"End", "\ue010"},
        {"Home", "\ue011"},
        {"ArrowLeft", "\ue012"},
        {"ArrowRight", "\ue014"}};
    const std::string code = key.size() == 1 ? key : codes.at(key);
    Perform("key", {{{"type", "keyDown"}, {"value", code}},
                    {{"type", "keyUp"}, {"value", code}}});
  }

  void ClickAt(int x, int y) override {
    Perform("pointer", {{{"type", "pointerMove"}, {"x", x}, {"y", y}},
                        {{"type", "pointerDown"}, {"button", 0}},
                        {{"type", "pointerUp"}, {"button", 0}}});
  }

  void Resize(int width, int height) override {
    Call("browsingContext.setViewport",
         {{"context", context_},
          {"viewport", {{"width", width}, {"height", height}}}});
  }

  std::string PrintToA4() override {
    return DataOf(Call(
        "browsingContext.print",
        {{"context", context_}, {"page", {{"width", 21}, {"height", 29.7}}}}));
  }
  std::string Screenshot() override {
    return DataOf(
        Call("browsingContext.captureScreenshot", {{"context", context_}}));
  }

 private:
  json Call(const std::string& method, const json& parameters) {
    return Send({{"method", method}, {"params", parameters}});
  }

  void Perform(const char* device, const json& actions) {
    Call("input.performActions",
         {{"context", context_},
          {"actions",
           {{{"type", device}, {"id", device}, {"actions", actions}}}}});
  }

  void Navigate(const std::string& url) override {
    Call("browsingContext.navigate",
         {{"context", context_}, {"url", url}, {"wait", "complete"}});
  }

  void OnEvent(const std::string& name, const json& event) override {
    if (name == "log.entryAdded" || IsForeign(event["request"]["url"]))
      Complain(event);
  }

  std::string context_;
};

}  // namespace

std::unique_ptr<Browser> StartFirefox(const std::string& profile_folder,
                                      bool is_dark) {
  std::ofstream(profile_folder + "/user.js")
      << "user_pref('network.dns.disabled', true);\n"
      << "user_pref('layout.css.prefers-color-scheme.content-override', "
      << (is_dark ? 0 : 1) << ");\n";
  return std::make_unique<Firefox>(profile_folder);
}

}  // namespace pagesim
