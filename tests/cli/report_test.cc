#include <gmock/gmock.h>

#include <filesystem>

#include "tests/cli/browser.h"
#include "tests/cli/results.h"

namespace pagesim {
namespace {

using testing::HasSubstr;
using testing::IsEmpty;

using ReportCommand = ResultsShell;

constexpr const char* kColumnOfNumbers =
    "(name => { const table = document.getElementById('results');"
    " const column = [...table.rows[0].cells].findIndex(cell => "
    "cell.textContent === name);"
    " return [...table.tBodies[0].rows].map(row => "
    "Number(row.cells[column].textContent.replaceAll(',', ''))); })";

TEST_F(ReportCommand, WorksOfflineInABrowser) {
  const std::string grid =
      " t --policy fifo,lru,opt --frames 4,9 --lookahead 0,2";
  Out("pagesim generate zipf:pages=30 -n 5000 --writes 0.3 -o t && pagesim "
      "report -o t.html --from 1" +
      grid);
  const auto rows = Rows("pagesim run" + grid);
  Browser browser(PathOf("profile"));
  browser.Open(PathOf("t.html"));

  for (const auto& [heading, key] :
       {std::pair("faults", "faults"), {"write-backs", "writebacks"}}) {
    const auto shown =
        browser.Evaluate(std::string(kColumnOfNumbers) + "('" + heading + "')");
    ASSERT_EQ(shown.size(), rows.size());
    for (size_t row = 0; row < rows.size(); ++row)
      EXPECT_EQ(shown[row], rows[row][key]);
  }
  const auto point = [&](const std::string& chart, const std::string& series,
                         int x) {
    return browser.Evaluate(
        "Chart.getChart('" + chart +
        "').data.datasets.find(line => line.label === '" + series +
        "').data.find(point => point.x === " + std::to_string(x) + ").y");
  };
  EXPECT_EQ(point("by-size", "lru, lookahead 2", 4), rows[3]["faults"]);
  EXPECT_EQ(point("by-lookahead", "lru", 2), rows[9]["faults"]);
  EXPECT_EQ(point("by-lookahead", "opt", 0), rows[10]["faults"]);
  EXPECT_EQ(browser.Evaluate("JSON.parse(data.textContent).map.counts.flat()."
                             "reduce((a, b) => a + b)"),
            5000);

  const auto steps =
      Rows("pagesim explain t --policy fifo --frames 4 --steps 200")[0];
  // The page, any w, and the time of the present reference.
  const auto now = [&] {
    return browser.Evaluate(
        "[...document.querySelector('.strip .now').childNodes].map(part => "
        "part.textContent)");
  };
  const auto text = [&](const std::string& selector) {
    return browser
        .Evaluate("document.querySelector('" + selector + "').textContent")
        .get<std::string>();
  };
  for (const char* key :
       {"ArrowRight", "ArrowRight", "ArrowRight", "ArrowLeft"})
    browser.Press(key);
  EXPECT_EQ(now().back(), "3");
  EXPECT_EQ(now()[0], steps["steps"][2]["page"]);
  browser.Press("f");
  EXPECT_THAT(text(".sentence"), HasSubstr("Fault"));
  browser.Press("End");
  EXPECT_EQ(now().back(), "200");
  EXPECT_THAT(text(".tally"),
              HasSubstr("So far " + steps["faults"].dump() + " faults and " +
                        steps["hits"].dump() + " hits"));

  // A policy has one colour, and no two series look the same.
  const std::string looks =
      "new Set(['by-size', 'by-lookahead'].flatMap(id => "
      "Chart.getChart(id).data.datasets).map(line => ";
  EXPECT_EQ(browser.Evaluate(looks + "line.borderColor)).size"), 3);
  EXPECT_EQ(browser.Evaluate(
                looks + "line.label.split(',')[0] + line.borderColor)).size"),
            3);
  EXPECT_EQ(
      browser.Evaluate(looks + "line.borderColor + line.borderDash)).size"), 5);

  const std::string paper = "getComputedStyle(document.body).backgroundColor";
  const auto light = browser.Evaluate(paper);
  browser.Call(
      "Emulation.setEmulatedMedia",
      {{"features", {{{"name", "prefers-color-scheme"}, {"value", "dark"}}}}});
  EXPECT_NE(browser.Evaluate(paper), light);

  const std::string name = "<img src=x onerror=alert(1)>@STYLE@";
  Write(name, "</script><b>x a <!--b a c");
  Out("pagesim report '" + name + "' --frames 2 -o names.html");
  browser.Open(PathOf("names.html"));
  EXPECT_EQ(browser.Evaluate("trace.textContent"), name);
  EXPECT_EQ(now()[0], "</script><b>x");
  EXPECT_EQ(browser.Evaluate(
                "document.querySelectorAll('img, .strip b, b b').length"),
            0);
  EXPECT_THAT(browser.complaints(), IsEmpty());

  browser.Evaluate("console.error('noticed')");
  EXPECT_EQ(browser.complaints().size(), 1U);
}

TEST_F(ReportCommand, StaysSmallWithLongNamesAndManyFrames) {
  Out("pagesim generate uniform:pages=90 -n 400 | sed "
      "'s/.*/<<<<<<<<<<<<<<<<<<<<<<<<<<<<<<<<<page&/' >t; "
      "pagesim report t --policy lru --frames 64 --lookahead 1,2,3 --mmu off "
      "-o t.html");
  EXPECT_LT(std::filesystem::file_size(PathOf("t.html")), 5'000'000U);
}

TEST_F(ReportCommand, SparesItsInput) {
  ExpectRefusal("echo 1 2 3 >t; pagesim report t -o t", "also an input");
  ExpectRefusal("pagesim report t", "-o FILE.html");
  EXPECT_EQ(Out("cat t"), "1 2 3\n");
}

}  // namespace
}  // namespace pagesim
