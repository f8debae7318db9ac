#include "theory/adversary/adversary.h"

#include <optional>

#include "absl/strings/str_join.h"
#include "cli/commands.h"
#include "cli/console.h"
#include "cli/flag_effects.h"
#include "cli/flags.h"
#include "cli/grid_flags.h"
#include "cli/save_flags.h"
#include "replacement/plugin/policy_file.h"
#include "report/theorem_report.h"
#include "trace/trace.h"

namespace pagesim {

absl::Status AdversaryCommand(std::span<char*> arguments) {
  const Usage usage = {
      "adversary KIND [FLAGS]",
      "Plays a lower-bound construction against a policy, and can save its "
      "requests as a trace. That starts with a warm-up which fills the "
      "frames.\n\n"
      "kinds:\n"
      "  sleator-tarjan  always the missing page; no lookahead\n"
      "  repetition      the same, repeated to blind a weak lookahead\n"
      "  strong          Albers, Theorem 3\n"
      "  strong-random   Albers, Theorem 5\n"
      "  weak            her report, Theorem 7\n"
      "  weak-random     her report, Theorem 10\n"
      "  weighted        her report, Theorem 17; it saves a CSV with costs",
      {"pagesim adversary strong --policy lru --frames 8 --lookahead 3 -o "
       "hard.txt",
       "pagesim adversary strong-random --policy marking --lookahead 1 "
       "--trials 50",
       "pagesim adversary sleator-tarjan --policy ./mine.c --frames 4"},
  };
  Game game{{}, {PolicyNamed("lru"), 3}, 0};
  std::optional<uint64_t> opt_frames;
  OutputForm form = OutputForm::kTable;
  SaveFlags output;
  const Flags flags = {
      AllocationFlag(),
      OptFramesFlag(opt_frames),
      {"references", "N",
       "after the warm-up (default: enough to show the bound)",
       SetParsed(game.references, CountIn(1, Game::kMostReferences)), 'n'},
      {"pages", "N",
       "for weighted (default: the frames plus the lookahead plus 1)",
       SetParsed(game.pages, CountIn(2, 2 * Game::kMostFrames))},
      TrialsFlag(game.trials),
      SeedFlag(game.run.seed),
      FormFlag(form),
      output.path_flag("save the first trial's trace"),
      output.format_flag()};
  PAGESIM_ASSIGN_OR_RETURN(
      const auto kinds,
      ParseFlags(usage, {ContestantFlags(game.run, Game::kMostFrames), flags},
                 arguments));
  if (kinds.size() != 1)
    return Error(
        kinds.empty() ? "no adversary: name one of " : "name only one of ",
        absl::StrJoin(kAdversaryNames, ", "));
  PAGESIM_ASSIGN_OR_RETURN(
      game.adversary, OneOf<Adversary>(kAdversaryNames, "adversary")(kinds[0]));
  PAGESIM_RETURN_IF_ERROR(output.CheckOptional());
  game.opt_frames = opt_frames.value_or(game.run.frames);
  if (!output.path().empty())
    PAGESIM_RETURN_IF_ERROR(
        output.CheckSpares(PolicyFileOf(game.run.policy.arguments.label())));

  PAGESIM_ASSIGN_OR_RETURN(const GameResult result,
                           Play(game, ProgressLine("playing").progress()));
  const bool is_random = game.adversary == Adversary::kStrongRandom ||
                         game.adversary == Adversary::kWeakRandom ||
                         SeedMayChangeLoads(game.run, nullptr);
  RecordEffect("seed", is_random, "in a game in which nothing is random");
  if (!output.path().empty())
    PAGESIM_RETURN_IF_ERROR(
        result.costs.empty()
            ? output.Save(Trace(result.accesses))
            : output.SaveWithCosts(result.accesses, result.costs));
  return output.path() == "-" ? absl::OkStatus()
                              : Print(FormatGame(game, result, form));
}

}  // namespace pagesim
