// Cases that invite quadratic work. Each is run at two sizes, and `growth` is
// the ratio of their times. It is about 10 if the work is linear, and 100 if it
// is quadratic.

#include <benchmark/benchmark.h>

#include <algorithm>
#include <chrono>
#include <functional>

#include "absl/strings/str_cat.h"
#include "base/check.h"
#include "bench/traces.h"
#include "trace/lru_filter.h"
#include "trace/trace_builder.h"
#include "trace/trace_cursor.h"

namespace pagesim {
namespace {

double SecondsOf(const std::function<void()>& work) {
  const auto start = std::chrono::steady_clock::now();
  work();
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - start)
      .count();
}

class Script {
 public:
  void Touch(uint64_t page, ProcessId process = {}) {
    const Access access = {VirtualPage{page}, process};
    PAGESIM_CHECK(builder_.Consume({&access, 1}).ok());
  }
  void Apply(const Event& event) { PAGESIM_CHECK(builder_.Apply(event).ok()); }
  Trace Finish(TraceLabels labels = {}) {
    return std::move(builder_).Finish(std::move(labels)).value();
  }

 private:
  TraceBuilder builder_;
};

// All but two frames are in the window.
double FullWindow(uint64_t frames, const char* policy, const char* next_use) {
  RunConfig config{PolicyChoice::Parse(policy).value(), frames, {frames - 2}};
  config.prefetch = true;
  config.next_use = NextUseChoice::Parse(next_use).value();
  return SecondsToReplay(Generated({.workloads = {absl::StrCat(
                                        "zipf:alpha=0.8:pages=", 4 * frames)},
                                    .references = 30 * frames}),
                         config, /*mmu=*/false);
}

// Short processes come and go, under natural lookahead.
double Exits(uint64_t processes) {
  Script script;
  TraceLabels labels;
  for (uint32_t number = 0; number < processes; ++number) {
    const ProcessId process{number};
    labels.process_names.push_back(absl::StrCat(number));
    script.Apply({.process = process});
    for (const uint64_t page : {1U, 2U, 1U, 3U}) script.Touch(page, process);
    script.Apply({.kind = Event::Kind::kExit, .process = process});
  }
  return SecondsToReplay(script.Finish(labels),
                         {PolicyChoice::Parse("lru").value(),
                          processes / 2,
                          {processes / 4, LookaheadModel::kNatural}},
                         /*mmu=*/false);
}

// Pages are mapped and unmapped, behind a filter that holds as many others.
double FilteredChurn(uint64_t pages) {
  Script script;
  script.Apply({});
  for (uint64_t page = 0; page < pages; ++page) script.Touch(page);
  for (uint64_t page = pages; page < 2 * pages; ++page) {
    script.Touch(page);
    script.Apply({.kind = Event::Kind::kUnmap, .first = page, .last = page});
  }
  const Trace trace = script.Finish();
  return SecondsOf([&] { PAGESIM_CHECK(Filtered(trace, pages).ok()); });
}

// A region moves as often as it has pages. The trace is built, and read out.
double Moves(uint64_t pages) {
  return SecondsOf([&] {
    Script script;
    script.Apply({.last = pages - 1});
    for (uint64_t page = 0; page < pages; ++page) script.Touch(page);
    for (uint64_t move = 0; move < pages; ++move) {
      const uint64_t from = move * pages;
      script.Apply({.kind = Event::Kind::kMove,
                    .first = from,
                    .last = from + pages - 1,
                    .to = from + pages});
      script.Touch(from + pages + move);
    }
    const Trace trace = script.Finish();
    TraceCursor(trace).Advance(
        UINT64_MAX,
        [](Access access, PageId) { benchmark::DoNotOptimize(access); },
        [](const Event&) {});
  });
}

void RegisterGrowth(const std::string& name, uint64_t size,
                    const std::function<double(uint64_t)>& seconds_at) {
  const auto measure = [=](benchmark::State& state) {
    while (state.KeepRunning()) {
      const double small = std::min(seconds_at(size), seconds_at(size));
      state.counters["small_ms"] = small * 1000;
      state.counters["growth"] = seconds_at(10 * size) / small;
    }
  };
  benchmark::RegisterBenchmark(("growth/" + name).c_str(), measure)
      ->Iterations(1)
      ->Unit(benchmark::kMillisecond);
}

[[maybe_unused]] const bool kGrowthIsRegistered = [] {
  for (const char* policy :
       {"hybrid", "predictive-marker", "l-marker", "guard"}) {
    for (const char* next_use : {"popu", "oracle"}) {
      RegisterGrowth(absl::StrCat(policy, "/", next_use), 1000,
                     [=](uint64_t frames) {
                       return FullWindow(frames, policy, next_use);
                     });
    }
  }
  RegisterGrowth("exits", 20'000, Exits);
  RegisterGrowth("filter", 20'000, FilteredChurn);
  RegisterGrowth("moves", 20'000, Moves);
  return true;
}();

}  // namespace
}  // namespace pagesim
