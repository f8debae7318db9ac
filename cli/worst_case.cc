#include "theory/worst_case/worst_case.h"

#include <algorithm>
#include <cmath>
#include <optional>

#include "base/quantity.h"
#include "cli/command_line.h"
#include "cli/commands.h"
#include "cli/console.h"
#include "experiment/flags.h"
#include "experiment/grid_flags.h"
#include "report/theorem_report.h"

namespace pagesim {

namespace {

absl::StatusOr<std::string> DescribeWorstCase(const WorstCaseSearch& search,
                                              std::optional<double> most_chance,
                                              OutputForm form) {
  ProgressLine line("searching", /*shown=*/true, "state");
  if (most_chance) {
    PAGESIM_ASSIGN_OR_RETURN(
        const DiffuseRatio found,
        FindDiffuseRatio(search, *most_chance, line.progress()));
    return FormatDiffuseRatio(search, found, form);
  }
  PAGESIM_ASSIGN_OR_RETURN(const WorstCase worst,
                           FindWorstCase(search, line.progress()));
  return FormatWorstCase(search, worst, form);
}

}  // namespace

absl::Status WorstCaseCommand(std::span<char*> arguments) {
  const Usage usage = {
      "worst-case [FLAGS]",
      "Computes a deterministic policy's exact competitive ratio on a few "
      "pages, by searching all that an adversary can do. It gives a prefix and "
      "a cycle of references that show the ratio under run. The ratio is to "
      "opt, "
      "or to a second policy. With --diffuse, it is the ratio of mean loads "
      "against an adversary that must leave part of its choice to chance.",
      {"pagesim worst-case --policy fifo --frames 3 --lookahead 1",
       "pagesim worst-case --lookahead 1 --lookahead-model natural "
       "--pages 5",
       "pagesim worst-case --frames 4 --against lru --against-lookahead 2",
       "pagesim worst-case --frames 2 --diffuse 0.25 --pages 20"},
  };
  WorstCaseSearch search{{PolicyNamed("lru"), 3}, 0, 0};
  std::optional<uint64_t> pages;
  std::optional<uint64_t> opt_frames;
  std::optional<double> most_chance;
  OutputForm form = OutputForm::kTable;
  Flags flags = ContestantFlags(search.run, UINT32_MAX, Terminal());
  flags.insert(
      flags.end(),
      {LookaheadModelFlag(search.run.lookahead.model),
       {"pages", "N",
        "how many pages the adversary has (default: one more than the frames, "
        "and with --diffuse at least 4/EPSILON)",
        SetParsed(pages, CountIn(2, UINT32_MAX))},
       OptFramesFlag(opt_frames),
       {"against", "NAME", "a second policy, in place of opt",
        SetParsed(search.rival, PoliciesOfAnyModel(Terminal()))},
       {"against-lookahead", "L",
        "how many references the second policy sees ahead (default: 0)",
        SetParsed(search.rival_lookahead, CountIn(0))},
       {"diffuse", "EPSILON",
        "the adversary draws each reference, and gives no page a chance above "
        "this",
        SetParsed(most_chance, RealIn(1e-6, 1))},
       {"memory-limit", "BYTES",
        "the memory allowed for the search (default: 1GiB)",
        SetParsed(search.memory_bytes, ParseBytes)},
       FormFlag(form)});
  PAGESIM_RETURN_IF_ERROR(ParseFlagsAlone(usage, {flags}, arguments));
  if (search.rival_lookahead > 0 && !search.rival)
    return Error("--against-lookahead needs --against");
  search.pages = pages.value_or(std::max(
      search.run.frames + 1,
      most_chance ? static_cast<uint64_t>(std::ceil(4 / *most_chance)) : 0));
  search.opt_frames = opt_frames.value_or(search.run.frames);
  PAGESIM_ASSIGN_OR_RETURN(const std::string text,
                           DescribeWorstCase(search, most_chance, form));
  Terminal().RecordEffects(
      EffectsOfSettings(search.run, {.pages = search.pages}));
  return Print(text);
}

}  // namespace pagesim
