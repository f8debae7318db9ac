#include "course/grading/counterexample.h"

#include <algorithm>
#include <vector>

#include "base/next_uses.h"
#include "base/status.h"
#include "base/text.h"
#include "course/grading/shrinker.h"
#include "replacement/plugin/supervisor.h"
#include "report/steps/explanation_table.h"
#include "report/steps/observed_run.h"
#include "trace/save.h"

namespace pagesim {
namespace {

// The references that are drawn before a difference in a long trace.
constexpr Position kLead = 11;

// Runs a submission beside the policy that it should equal.
class Comparison {
 public:
  Comparison(const PolicyChoice& submitted, OnAttempt on_attempt)
      : submitted_(submitted), on_attempt_(on_attempt) {}

  RunConfig Submitted(RunConfig run) const {
    run.policy = submitted_;
    return run;
  }

  // `start` is a command's name, and its trace.
  std::string Command(const std::string& start, const RunConfig& run) const {
    return absl::StrCat(
        "  pagesim ", start, SizeFlags(run), " \\\n    --policy ",
        ShellWord(submitted_.arguments.label()),
        Supervisor::allows_allocation() ? " --allow-allocation" : "", "\n");
  }

  // It draws the reference `at`, and a few before.
  std::string CommandToDraw(const Check& check, Position at) const {
    return Command(
        absl::StrCat("explain ", check.input.name, " --from ",
                     at + 1 - std::min(at, kLead), " --steps ", kLead + 1),
        check.expected);
  }

  // The first reference at which the victims differ. `input` is how a command
  // line gives the trace, if it can.
  absl::StatusOr<std::optional<Position>> FirstDifference(
      const Trace& trace, const std::string& input, const RunConfig& expected) {
    // Only `run` is sure to reach the reference at which a policy fails.
    on_attempt_((input.empty() ? ""
                               : "To see it again:\n" +
                                     Command("run " + input, expected)) +
                found_);
    PAGESIM_ASSIGN_OR_RETURN(const auto right,
                             ObservedRun::Make(trace, expected));
    PAGESIM_ASSIGN_OR_RETURN(const auto theirs,
                             ObservedRun::Make(trace, Submitted(expected)));
    // To opt, all pages that are never used again are equally good victims.
    const std::vector<Position> last_uses =
        expected.policy.info->sees == Sees::kFuture
            ? LastUses(trace.references(), trace.pages().size())
            : std::vector<Position>();
    for (Position now = 0; now < trace.references().size(); ++now) {
      right->Step();
      theirs->Step();
      const auto is_as_good = [&](PageId one, PageId other) {
        return one == other ||
               (!last_uses.empty() && last_uses[Index(one)] < now &&
                last_uses[Index(other)] < now);
      };
      if (!std::ranges::equal(right->evictions(), theirs->evictions(),
                              is_as_good, &ObservedRun::Eviction::page,
                              &ObservedRun::Eviction::page))
        return std::optional(now);
    }
    return std::optional<Position>();
  }

  // A smaller case may crash the policy, and so may drawing it. That must not
  // hide this.
  void Remember(const Check& check, Position at) {
    found_ = absl::StrCat("Before that, it chose another victim than ",
                          check.expected.policy.arguments.label(), " at time ",
                          at + 1, " of:\n", CommandToDraw(check, at));
  }

  // Both tables, around the difference.
  absl::StatusOr<std::string> Draw(const Trace& trace, const Failure& failure,
                                   bool is_whole, const std::string& command) {
    const auto& [example, at] = failure;
    const std::string again = "To see it again:\n" + command;
    on_attempt_(again + found_);
    const ExplanationOptions stretch =
        is_whole ? ExplanationOptions{}
                 : ExplanationOptions{.from = at - std::min(at, kLead),
                                      .steps = kLead + 1};
    PAGESIM_ASSIGN_OR_RETURN(const Explanation right,
                             Explain(trace, example.expected, stretch));
    PAGESIM_ASSIGN_OR_RETURN(
        const Explanation theirs,
        Explain(trace, Submitted(example.expected), stretch));
    Document document = {Paragraph{absl::StrCat(
        is_whole
            ? "On " + AsTyped(example.accesses)
            : "On a string of " + Counted(example.accesses.size(), "reference"),
        ", at time ", at + 1, ", ", submitted_.arguments.label(), " evicts ",
        VictimAt(theirs, at), " and ",
        example.expected.policy.arguments.label(), " evicts ",
        VictimAt(right, at), ".")}};
    Append(document, DocumentOf(theirs));
    Append(document, DocumentOf(right));
    return absl::StrCat(AsText(document), "\n", again);
  }

 private:
  static std::string VictimAt(const Explanation& explanation, Position at) {
    const auto& victims =
        explanation.steps[at + 1 - explanation.steps[0].time].victims;
    return victims.empty()
               ? "nothing"
               : absl::StrCat("page ", explanation.names.at(victims[0].page));
  }

  const PolicyChoice& submitted_;
  OnAttempt on_attempt_;
  std::string found_;
};

}  // namespace

absl::StatusOr<std::optional<std::string>> FindCounterexample(
    const PolicyChoice& submitted, const Check& check,
    std::chrono::steady_clock::time_point deadline, OnAttempt on_attempt) {
  const Trace& trace = *check.input.trace;
  Comparison comparison(submitted, on_attempt);
  PAGESIM_ASSIGN_OR_RETURN(
      const auto difference,
      comparison.FirstDifference(trace, check.input.name, check.expected));
  if (!difference) return std::optional<std::string>();

  comparison.Remember(check, *difference);
  const auto fails_at = [&](const Example& example) {
    const std::string input =
        example.accesses.size() <= kMostTyped ? RefsFlag(example) : "";
    return comparison
        .FirstDifference(Trace(example.accesses), input, example.expected)
        .value_or(std::nullopt);
  };
  const Failure whole = {Example::Of(check), *difference};
  const std::optional<Failure> shrunk = Shrink(whole, fails_at, deadline);
  // A long difference, and one that needs the trace's events, is shown where it
  // was found.
  if (!shrunk || shrunk->example.accesses.size() > kMostTyped)
    return comparison.Draw(trace, whole, /*is_whole=*/false,
                           comparison.CommandToDraw(check, *difference));
  return comparison.Draw(
      Trace(shrunk->example.accesses), *shrunk, /*is_whole=*/true,
      comparison.Command("explain " + RefsFlag(shrunk->example),
                         shrunk->example.expected));
}

}  // namespace pagesim
