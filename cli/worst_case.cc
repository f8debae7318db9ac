#include "theory/worst_case/worst_case.h"

#include <optional>

#include "base/quantity.h"
#include "cli/commands.h"
#include "cli/console.h"
#include "cli/flag_effects.h"
#include "cli/flags.h"
#include "cli/grid_flags.h"
#include "report/theorem_report.h"

namespace pagesim {

absl::Status WorstCaseCommand(std::span<char*> arguments) {
  const Usage usage = {
      "worst-case [FLAGS]",
      "Computes a deterministic policy's exact competitive ratio on a few "
      "pages, by searching all that an adversary can do. It gives a prefix and "
      "a cycle of requests that show the ratio under run.",
      {"pagesim worst-case --policy fifo --frames 3 --lookahead 1",
       "pagesim worst-case --lookahead 1 --lookahead-model natural "
       "--pages 5"},
  };
  WorstCaseSearch search{{PolicyNamed("lru"), 3}, 0, 0};
  std::optional<uint64_t> pages;
  std::optional<uint64_t> opt_frames;
  OutputForm form = OutputForm::kTable;
  Flags flags = ContestantFlags(search.run, UINT32_MAX);
  flags.insert(
      flags.end(),
      {LookaheadModelFlag(search.run.lookahead.model),
       {"pages", "N",
        "how many the adversary has (default: one more than the frames)",
        SetParsed(pages, CountIn(2))},
       OptFramesFlag(opt_frames),
       {"memory-limit", "BYTES", "for the search (default: 1GiB)",
        SetParsed(search.memory_bytes, ParseBytes)},
       FormFlag(form)});
  PAGESIM_RETURN_IF_ERROR(ParseFlagsAlone(usage, {flags}, arguments));
  search.pages = pages.value_or(search.run.frames + 1);
  search.opt_frames = opt_frames.value_or(search.run.frames);
  PAGESIM_ASSIGN_OR_RETURN(
      const WorstCase worst,
      FindWorstCase(
          search,
          ProgressLine("searching", /*shown=*/true, "state").progress()));
  RecordEffects(EffectsOfSettings(search.run, {.pages = search.pages}));
  return Print(FormatWorstCase(search, worst, form));
}

}  // namespace pagesim
