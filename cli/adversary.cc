#include "theory/adversary/adversary.h"

#include <optional>

#include "absl/strings/str_join.h"
#include "cli/command_line.h"
#include "cli/commands.h"
#include "cli/console.h"
#include "cli/save_flags.h"
#include "experiment/flags.h"
#include "experiment/grid_flags.h"
#include "replacement/plugin/policy_file.h"
#include "report/theorem_report.h"
#include "theory/adversary/task_adversary.h"
#include "trace/trace.h"

namespace pagesim {
namespace {

class AdversaryJob {
 public:
  absl::Status Parse(const Usage& usage, std::span<char*> arguments) {
    PAGESIM_ASSIGN_OR_RETURN(
        const auto kinds,
        ParseFlags(usage,
                   {ContestantFlags(game_.run, Game::kMostFrames, Terminal()),
                    OwnFlags()},
                   arguments));
    if (kinds.size() != 1)
      return Error(kinds.empty() ? "no adversary was named; choose one of "
                                 : "name only one of ",
                   absl::StrJoin(kAdversaryNames, ", "));
    PAGESIM_ASSIGN_OR_RETURN(
        game_.adversary,
        OneOf<Adversary>(kAdversaryNames, "adversary")(kinds[0]));
    return output_.CheckOptional();
  }

  absl::Status Run() {
    return game_.adversary == Adversary::kTaskSystem ? RunOnTasks()
                                                     : RunOnPages();
  }

 private:
  Flags OwnFlags() {
    return {
        AllocationFlag(),
        OptFramesFlag(opt_frames_),
        {"references", "N",
         "how many references follow the warm-up (default: enough to show the "
         "bound)",
         SetParsed(game_.references, CountIn(1, Game::kMostReferences)), 'n'},
        {"pages", "N",
         "how many pages weighted and servers use (default: the frames plus "
         "the lookahead plus 1)",
         SetParsed(game_.pages, CountIn(2, 2 * Game::kMostFrames))},
        {"reorder", "R", "the width of the window within which opt may reorder",
         SetParsed(game_.reorder, CountIn(1, Problem::kMostReorder))},
        SearchStepsFlag(search_steps_),
        {"states", "N",
         "how many states task-system has, all equally far apart (default: 3)",
         SetParsed(states_, CountIn(2, TaskGame::kMostStates))},
        {"metric", "FILE",
         "in place of --states: the states' distances, as edges FROM TO LENGTH",
         SetText(metric_path_)},
        TrialsFlag(game_.trials),
        SeedFlag(game_.run.seed),
        FormFlag(form_),
        output_.path_flag("save the first trial's trace"),
        output_.format_flag()};
  }

  // Each adversary has an algorithm that it was made for.
  void FillInDefaults() {
    const bool has_one_frame = game_.adversary == Adversary::kReordering ||
                               game_.adversary == Adversary::kReorderingRandom;
    if (game_.run.frames == 0) game_.run.frames = has_one_frame ? 1 : 3;
    if (game_.run.policy.info == nullptr)
      game_.run.policy = ContenderNamed(has_one_frame ? "greedy"
                                        : game_.adversary == Adversary::kServers
                                            ? "work-function"
                                            : "lru");
    game_.opt_frames = opt_frames_.value_or(game_.run.frames);
    game_.search_steps = search_steps_.value_or(game_.search_steps);
  }

  absl::Status RunOnPages() {
    if (states_ || !metric_path_.empty())
      return Error("--states and --metric are for the task-system adversary");
    FillInDefaults();
    if (!output_.path().empty())
      PAGESIM_RETURN_IF_ERROR(output_.CheckSpares(
          PolicyFileOf(game_.run.policy.arguments.label())));
    PAGESIM_ASSIGN_OR_RETURN(const GameResult result,
                             Play(game_, ProgressLine("playing").progress()));
    const bool is_random = game_.adversary == Adversary::kStrongRandom ||
                           game_.adversary == Adversary::kWeakRandom ||
                           game_.adversary == Adversary::kReorderingRandom ||
                           ModelRun{game_.run}.TakesTrials({}, nullptr);
    Terminal().RecordEffect("seed", is_random,
                            "in a game in which nothing is random");
    Terminal().RecordEffect("search-steps",
                            game_.adversary >= Adversary::kWeighted,
                            "in plain paging");
    if (!output_.path().empty())
      PAGESIM_RETURN_IF_ERROR(
          result.costs.empty()
              ? output_.Save(Trace(result.accesses))
              : output_.SaveWithCosts(result.accesses, result.costs));
    return output_.path() == "-" ? absl::OkStatus()
                                 : Print(FormatGame(game_, result, form_));
  }

  absl::Status RunOnTasks() const {
    const RunConfig& run = game_.run;
    if (run.policy.info != nullptr &&
        run.policy.arguments.label() != kWorkFunction.name)
      return Error("task-system plays only work-function");
    if (run.frames > 0 || opt_frames_ || game_.pages || game_.reorder ||
        !output_.path().empty())
      return Error(
          "a task system has no frames, pages, reordering or trace to save; "
          "give --states or --metric");
    if (states_ && !metric_path_.empty())
      return Error("give --states or --metric, not both");
    for (const char* flag : {"seed", "trials"})
      Terminal().RecordEffect(flag, false,
                              "in a game in which nothing is random");
    Terminal().RecordEffect("search-steps", false, "on a task system");
    TaskGame game{.lookahead = run.lookahead.size};
    game.states = states_.value_or(game.states);
    game.tasks = game_.references.value_or(game.tasks);
    EdgeList graph;
    if (!metric_path_.empty()) {
      PAGESIM_ASSIGN_OR_RETURN(graph, EdgeList::Read(metric_path_, Say));
      game.graph = &graph;
    }
    const absl::StatusOr<TaskGameResult> result =
        PlayTasks(game, ProgressLine("playing", true, "task").progress());
    if (!result.ok()) return At(Printable(metric_path_), result.status());
    return Print(FormatTaskGame(game, *result, form_));
  }

  Game game_{{}, {.policy = {}, .frames = 0}, 0};
  std::optional<uint64_t> opt_frames_;
  std::optional<uint64_t> search_steps_;
  std::optional<uint64_t> states_;
  std::string metric_path_;
  OutputForm form_ = OutputForm::kTable;
  SaveFlags output_;
};

}  // namespace

absl::Status AdversaryCommand(std::span<char*> arguments) {
  const Usage usage = {
      "adversary KIND [FLAGS]",
      "Makes the references from the proof of a lower bound, runs a policy on "
      "them, and can save them as a trace. For servers and task-system the "
      "default policy is work-function, and for reordering it is greedy with "
      "one frame.\n\n"
      "kinds:\n"
      "  sleator-tarjan     always the page that the policy lacks\n"
      "  repetition         the same, repeated to blind a weak lookahead\n"
      "  strong             against strong lookahead (Albers, Theorem 3)\n"
      "  strong-random      the same, for a randomised policy (Theorem 5)\n"
      "  weak               against weak lookahead (her report, Theorem 7)\n"
      "  weak-random        the same, for a randomised policy (Theorem 10)\n"
      "  weighted           for pages with costs (Theorem 17); it saves a CSV\n"
      "  servers            for k servers on a star (Corollary 1)\n"
      "  task-system        for a metrical task system (Theorem 18)\n"
      "  reordering         against reordering (Feder et al., Theorems 3 and "
      "5)\n"
      "  reordering-random  the same, against a randomised algorithm\n"
      "  in-order           against a policy that cannot reorder (Theorem 10)",
      {"pagesim adversary strong --policy lru --frames 8 --lookahead 3 -o "
       "hard.txt",
       "pagesim adversary strong-random --policy marking --lookahead 1 "
       "--trials 50",
       "pagesim adversary sleator-tarjan --policy ./mine.c --frames 4",
       "pagesim adversary in-order --frames 2 --reorder 16"},
  };
  AdversaryJob job;
  PAGESIM_RETURN_IF_ERROR(job.Parse(usage, arguments));
  return job.Run();
}

}  // namespace pagesim
