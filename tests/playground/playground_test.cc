// The playground in a real browser, opened from a file with no network.

#include <gmock/gmock.h>

#include <cstdlib>
#include <filesystem>

#include "absl/strings/str_cat.h"
#include "tests/cli/browser.h"
#include "tests/cli/results.h"

namespace pagesim {
namespace {

using nlohmann::json;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::StartsWith;

class Playground : public ResultsShell {
 protected:
  void SetUp() override {
    ResultsShell::SetUp();
    const char* path = std::getenv("PLAYGROUND");
    ASSERT_NE(path, nullptr)
        << "give --test_env=PLAYGROUND=/path/to/playground.html";
    page_ = path;
    browser_ = std::make_unique<Browser>(PathOf("profile"));
    Open("");
  }
  void TearDown() override {
    if (browser_) {
      EXPECT_THAT(browser_->complaints(), testing::IsEmpty());
    }
  }

  void Open(const std::string& fragment) {
    browser_->Open(page_ + fragment);
    Await("document.querySelector('#presets a')");
  }

  void Await(const std::string& condition) {
    browser_->Evaluate("(async () => { while (!(" + condition +
                       ")) await new Promise(go => setTimeout(go, 10)); })()");
  }

  std::vector<std::string> Texts(const std::string& selector) {
    return browser_->Evaluate("[...document.querySelectorAll(" +
                              json(selector).dump() +
                              ")].map(node => node.textContent)");
  }
  std::vector<std::string> Totals() { return Texts(".total strong"); }
  void Click(const std::string& selector) {
    browser_->Evaluate("document.querySelector(" + json(selector).dump() +
                       ").click()");
  }

  void Type(const std::string& id, const std::string& text) {
    browser_->Evaluate("byId('" + id + "').focus(); byId('" + id +
                       "').select()");
    browser_->Call("Input.insertText", {{"text", text}});
    browser_->Evaluate("document.activeElement.blur()");
  }

  json Ask(const json& request) {
    return browser_->Evaluate("engine.then(ask => ask(" + request.dump() +
                              "))");
  }

  std::string page_;
  std::unique_ptr<Browser> browser_;
};

TEST_F(Playground, IsUnderThreeMegabytes) {
  EXPECT_LT(std::filesystem::file_size(page_), 3'000'000U);
}

TEST_F(Playground, WorksTheTextbooksStringAndKeepsItsStateInTheAddress) {
  Type("refs", "1 2");
  EXPECT_THAT(Totals(), ElementsAre("2", "2", "2"));
  Type("refs", "7,0,1,2,0,3,0,4,2,3,0,3,2,1,2,0,1,7,0,1");
  EXPECT_THAT(Texts(".card h3"),
              ElementsAre("fifo, 3 frames", "lru, 3 frames", "opt, 3 frames"));
  EXPECT_THAT(Totals(), ElementsAre("15", "12", "9"));

  for (const char* key :
       {"ArrowRight", "ArrowRight", "ArrowRight", "ArrowRight", "ArrowLeft"})
    browser_->Press(key);
  EXPECT_THAT(Texts(".sentence")[0],
              HasSubstr("Page 7 is evicted: loaded longest ago"));
  EXPECT_THAT(Texts(".card:first-child .frame b"),
              ElementsAre("7 2", "0", "1"));

  // At time 6, FIFO evicts page 0, and the others page 1.
  Click(".practice");
  browser_->Press("ArrowRight");
  browser_->Press("ArrowRight");
  EXPECT_THAT(Texts(".sentence"),
              testing::Each(HasSubstr("Which page is evicted?")));
  EXPECT_THAT(Texts(".card:first-child .frame b"), ElementsAre("2", "0", "1"));
  Click(".card:nth-child(1) [aria-label^='Evict page 0']");
  Click(".card:nth-child(3) [aria-label^='Evict page 1']");
  browser_->Press("Enter");  // On LRU's first frame.
  EXPECT_THAT(Texts(".sentence"),
              ElementsAre(StartsWith("Right."), StartsWith("Not page 2."),
                          StartsWith("Right.")));
  EXPECT_THAT(Texts(".place")[0], HasSubstr("Right: 2 of 3"));

  Click("[aria-label='More frames']");
  Click("[aria-label='More lookahead']");
  Click("#chips :nth-child(4)");
  const std::vector<std::string> cards = Texts(".card");
  ASSERT_EQ(cards.size(), 4U);
  Await("location.hash.includes('clock')");
  const std::string address = browser_->Evaluate("location.hash");
  Open("");
  EXPECT_NE(Texts(".card"), cards);
  Open(address);
  EXPECT_EQ(Texts(".card"), cards);
  EXPECT_EQ(browser_->Evaluate("document.querySelector('.practice').checked"),
            true);
  EXPECT_EQ(Texts(".dial").size(), 1U);

  Click(".practice");
  Click(".play");
  Await(
      "document.querySelector('.place').textContent.startsWith('Reference 7')");
  Click(".play");
  EXPECT_THAT(Texts(".play"), ElementsAre("Play"));
}

TEST_F(Playground, ItsExamplesShowWhatTheySay) {
  const auto totals_of = [&](int preset) {
    const std::string link = absl::StrCat("#presets :nth-child(", preset, ")");
    Click(link);
    Await("document.querySelector('" + link + "').ariaCurrent === 'true'");
    return Totals();
  };
  EXPECT_THAT(totals_of(2), ElementsAre("11", "9", "9"));
  EXPECT_THAT(totals_of(3), ElementsAre("9", "10"));
  EXPECT_THAT(totals_of(4), ElementsAre("20", "8", "8"));
  EXPECT_THAT(totals_of(5), ElementsAre("20", "12", "8"));
}

TEST_F(Playground, TakesFilesKeepsTextAsTextAndFitsAPhone) {
  const auto drop = [&](const std::string& content) {
    browser_->Evaluate(
        "{ const files = new DataTransfer(); files.items.add(new File([" +
        content +
        "], '<b>t')); document.dispatchEvent(new DragEvent('drop', "
        "{dataTransfer: files})); }");
  };
  drop(R"('0041f7a0 R\r\n13f5e2c0 W\r\n0041f7a4 R\r\n')");
  Await("byId('caption').textContent.includes('memsim')");
  EXPECT_THAT(Totals(), ElementsAre("2", "2", "2"));
  drop("'1 2 3 4\\n'.repeat(30000)");
  Await("byId('caption').textContent.includes('first 100,000')");
  EXPECT_EQ(Totals()[1], "100,000");
  drop("new Uint8Array([31, 139, 8, 0])");
  Await("byId('problem').textContent.includes('<b>t is not text')");

  browser_->Call("Emulation.setDeviceMetricsOverride",
                 {{"width", 360},
                  {"height", 740},
                  {"deviceScaleFactor", 1},
                  {"mobile", false}});
  Open(
      "#refs=<img/src=x>+</"
      "script>+a-very-long-name-for-a-page-indeed+c+d&policy=clock,arc,<img/"
      "src=y>&frames=3,33&lookahead=1&step=99");
  EXPECT_THAT(Texts(".card:first-child .history tr:first-child td").back(),
              "d");
  EXPECT_THAT(Texts(".entry b"), testing::Contains("<img/src=x>"));
  EXPECT_THAT(Texts("#problem")[0],
              testing::AllOf(HasSubstr("unknown policy '<img/src=y>'"),
                             HasSubstr("frames")));
  EXPECT_EQ(Texts("img").size(), 0U);
  EXPECT_LE(browser_->Evaluate("document.documentElement.scrollWidth"), 360);
  Type("refs", " ");
  EXPECT_THAT(Texts("#problem")[0], HasSubstr("Type some references"));
}

TEST_F(Playground, ItsEngineEqualsTheNativeOneForEveryPolicy) {
  const json policies = Ask({{"ask", "choices"}})["policies"];
  EXPECT_EQ(absl::StrCat(policies.size(), "\n"),
            Out("pagesim policies | grep -c '^  *sees'"));
  struct Case {
    const char* workload;
    const char* frames;
    const char* lookahead;
    const char* prefetch;
  };
  size_t compared = 0;
  int seed = 0;
  for (const auto& [workload, frames, lookahead, prefetch] :
       {Case{"zipf:pages=12", "4", "0", "off"},
        {"zipf:pages=90 --hashed", "32", "5", "off"},
        {"loop:pages=9 uniform:pages=9", "7", "3", "on"},
        {"uniform:pages=5", "1", "0", "off"}}) {
    const std::string text = Out(absl::StrCat(
        "pagesim generate ", workload, " -n 150 --writes 0.3 --to csv --seed ",
        ++seed, " | tee t"));
    ASSERT_EQ(Ask({{"ask", "load"}, {"refs", text}}).value("references", 0),
              150);
    for (const json& policy : policies) {
      const std::string name = policy["name"];
      SCOPED_TRACE(name + " on " + workload);
      json request = {{"ask", "steps"},       {"policy", name},
                      {"frames", frames},     {"lookahead", lookahead},
                      {"prefetch", prefetch}, {"seed", absl::StrCat(seed)},
                      {"tlb", "3"},           {"from", "0"},
                      {"steps", "150"}};
      const json ours = Ask(request);
      const Outcome native = Sh(absl::StrCat(
          "pagesim explain t --steps 150 --output json --tlb 3 --policy ", name,
          " --frames ", frames, " --lookahead ", lookahead, " --prefetch ",
          prefetch, " --seed ", seed));
      ASSERT_EQ(ours.contains("error"), native.status != 0)
          << ours.value("error", native.err);
      if (native.status != 0) continue;
      const json expected = json::parse(native.out)["results"][0];
      for (size_t at = 0; at < 150; ++at) {
        for (const char* key : {"page", "fault", "frame", "memory"})
          ASSERT_EQ(ours["steps"][at][key], expected["steps"][at][key])
              << at << key;
      }
      request["ask"] = "run";
      EXPECT_EQ(Ask(request)["faultTimes"].size(), expected["faults"]);
      ++compared;
    }
  }
  EXPECT_GT(compared, 3 * policies.size());
}

}  // namespace
}  // namespace pagesim
