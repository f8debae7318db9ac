#include "bench/traces.h"

#include <chrono>
#include <cstdlib>
#include <utility>

#include "absl/strings/str_cat.h"
#include "base/check.h"
#include "base/embed.h"
#include "trace/load.h"
#include "trace/trace_builder.h"
#include "vm/replay.h"

namespace pagesim {

PAGESIM_EMBED(WordIndexTrace, "examples/word_index/word_index.memsim.xz")

Trace Generated(const Recipe& recipe) {
  TraceBuilder builder;
  PAGESIM_CHECK(Generator::Make(recipe).value().Run(builder).ok());
  return std::move(builder).Finish({}).value();
}

const Trace& ZipfTrace() {
  static const Trace kTrace(Generated({.workloads = {"zipf:pages=1M:alpha=0.9"},
                                       .references = 20'000'000,
                                       .first_page = 1}));
  return kTrace;
}

const Trace& LoopTrace(uint64_t pages) {
  static std::unique_ptr<Trace> last;
  if (!last || last->pages().size() != pages) {
    last = std::make_unique<Trace>(
        Generated({.workloads = {absl::StrCat("loop:pages=", pages)},
                   .references = 5'000'000}));
  }
  return *last;
}

const Trace& ProgramTrace() {
  const char* path = std::getenv("PAGESIM_BENCH_TRACE");
  static const Trace kTrace(
      LoadTrace(path != nullptr ? OpenFile(path).value()
                                : FromString(std::string(WordIndexTrace())),
                {})
          .value()
          .trace);
  return kTrace;
}

double SecondsToReplay(const Trace& input, const RunConfig& config, bool mmu) {
  ReplayOptions options;
  if (!mmu) options.machine.reset();
  SharedReferences shared(input);
  PAGESIM_CHECK(shared.Prepare(config).ok());
  const auto start = std::chrono::steady_clock::now();
  PAGESIM_CHECK(Replay(input, shared, config, options).ok());
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - start)
      .count();
}

}  // namespace pagesim
