#ifndef PAGESIM_TESTS_BROWSER_PAGE_TEST_BASE_H_
#define PAGESIM_TESTS_BROWSER_PAGE_TEST_BASE_H_

#include <gmock/gmock.h>

#include <cstdlib>
#include <fstream>
#include <memory>
#include <string>
#include <vector>

#include "tests/browser/browser.h"
#include "tests/cli/results.h"

namespace pagesim {

// A test of a page, in the browser that its parameter names. The browser must
// have no complaint by the end.
class PageTest : public ResultsShell,
                 public testing::WithParamInterface<std::string> {
 public:
  static auto EachBrowser() { return testing::Values("chromium", "firefox"); }
  static std::string NameOf(const testing::TestParamInfo<std::string>& info) {
    return info.param;
  }

 protected:
  void SetUp() override {
    ResultsShell::SetUp();
    browser_ = Browser::Start(GetParam(), PathOf("profile"));
  }
  void TearDown() override {
    if (browser_) {
      EXPECT_THAT(browser_->complaints(), testing::IsEmpty());
    }
  }

  nlohmann::json Evaluate(const std::string& script) {
    return browser_->Evaluate(script);
  }

  void Await(const std::string& condition) {
    Evaluate("(async () => { for (let tries = 0; !(" + condition +
             "); ++tries) {"
             " if (tries > 6000) throw new Error('it never happened');"
             " await new Promise(go => setTimeout(go, 10)); } })()");
  }

  static std::string Find(const std::string& selector) {
    return "document.querySelector(" + nlohmann::json(selector).dump() + ")";
  }
  std::vector<std::string> Texts(const std::string& selector) {
    return Evaluate("[...document.querySelectorAll(" +
                    nlohmann::json(selector).dump() +
                    ")].map(node => node.textContent)");
  }
  std::string Text(const std::string& selector) {
    return Evaluate(Find(selector) + ".textContent");
  }
  void Click(const std::string& selector) {
    Evaluate(Find(selector) + ".click()");
  }

  // Leaves a picture among the test's outputs, for a person to look at.
  static void Keep(const std::string& name, const std::string& bytes) {
    if (const char* folder = std::getenv("TEST_UNDECLARED_OUTPUTS_DIR"))
      std::ofstream(std::string(folder) + "/" + GetParam() + "-" + name)
          << bytes;
  }

  std::unique_ptr<Browser> browser_;
};

}  // namespace pagesim

#endif  // PAGESIM_TESTS_BROWSER_PAGE_TEST_BASE_H_
