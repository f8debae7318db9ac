// Times the playground from a change of its references to a page that is laid
// out, for a thousand references.
//
//   bazel run //bench:playground_time -- /path/to/playground.html

#include <cstdio>

#include "host/temporary_folder.h"
#include "tests/browser/browser.h"

namespace {

constexpr const char* kScript = R"((async () => {
  await engine;
  let seed = 1;
  const page = () => (seed = seed * 48271 % 2147483647) % 30;
  const lines = [];
  for (const [policy, frames, lookahead, step] of [['fifo,lru,opt', '3', '0', 1], ['fifo,lru,opt,clock,arc,lirs', '16', '4', 900]]) {
    location.hash = `refs=${'1+'.repeat(1000)}&policy=${policy}&frames=${frames}&lookahead=${lookahead}&step=${step}`;
    await new Promise((go) => setTimeout(go, 500));
    const times = [];
    for (let round = 0; round < 21; ++round) {
      byId('refs').value = Array.from({length: 1000}, page).join(' ');
      const start = performance.now();
      byId('refs').dispatchEvent(new Event('input'));
      document.body.getBoundingClientRect();
      times.push(performance.now() - start);
      await new Promise((go) => setTimeout(go, 50));
    }
    times.sort((a, b) => a - b);
    lines.push(`${policy}, ${frames} frames, lookahead ${lookahead}: median ${times[10].toFixed(0)} ms, worst ${times[20].toFixed(0)} ms`);
  }
  return lines.join('\n');
})())";

}  // namespace

// NOLINTNEXTLINE(bugprone-exception-escape): a failure should end the program.
int main(int count, char** arguments) {
  const auto profile = pagesim::TemporaryFolder::Make();
  if (count != 2 || !profile.ok()) {
    std::fputs("usage: playground_time /path/to/playground.html\n", stderr);
    return 2;
  }
  const auto browser = pagesim::Browser::Start("chromium", profile->path());
  browser->Open(arguments[1]);
  std::puts(browser->Evaluate(kScript).get<std::string>().c_str());
}
