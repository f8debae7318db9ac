#include "analysis/sweep.h"
#include "cli/command_line.h"
#include "cli/commands.h"
#include "cli/console.h"
#include "examples/demo/trace.h"
#include "experiment/flags.h"
#include "report/gap_chart.h"
#include "report/layout.h"
#include "trace/load.h"

namespace pagesim {

absl::Status DemoCommand(std::span<char*> arguments) {
  const Usage usage = {
      "demo",
      "Shows what lookahead is worth, on a built-in trace of a real program.",
      {}};
  PAGESIM_ASSIGN_OR_RETURN(const auto operands,
                           ParseFlags(usage, {}, arguments));
  if (!operands.empty())
    return Error("demo takes no file; try 'pagesim run ", operands[0], "'");

  constexpr uint64_t kFrames = 16384;  // About half of its pages.
  PAGESIM_ASSIGN_OR_RETURN(const LoadedTrace loaded,
                           LoadTrace(FromString(std::string(DemoTrace())), {}));
  std::vector<RunConfig> runs;
  for (const uint64_t lookahead : {0U, 1000U, 4000U, 8000U, 12000U, 16000U}) {
    runs.push_back({PolicyNamed("lru"), kFrames, {lookahead}});
  }
  runs.push_back({PolicyNamed("opt"), kFrames});
  PAGESIM_ASSIGN_OR_RETURN(const Sweep sweep,
                           RunSweep("demo", Instance(loaded.trace),
                                    RunList::Of(runs), {}, AvailableCores()));

  return Print(absl::StrCat(
      Wrapped(absl::StrCat(
          "SQLite touched ", WithCommas(sweep.pages),
          " pages as it built and searched an index. In ", WithCommas(kFrames),
          " frames, LRU faults far more often than the optimum. How much of "
          "that gap closes if LRU can see the next few thousand distinct "
          "pages? The trace was shortened by a filter, so the counts are "
          "estimates.")),
      "\n", GapChart(sweep),
      "\nNext: pagesim run YOUR_TRACE, or pagesim --help\n"));
}

}  // namespace pagesim
