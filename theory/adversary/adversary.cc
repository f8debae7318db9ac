#include "theory/adversary/adversary.h"

#include <algorithm>

#include "base/random.h"
#include "base/status.h"
#include "replacement/policies/parts/weak_phases.h"
#include "theory/adversary/opponent.h"
#include "theory/adversary/reordering_adversary.h"
#include "theory/adversary/weighted_adversary.h"
#include "theory/model_run.h"
#include "trace/trace.h"
#include "vm/kernel.h"
#include "vm/replay.h"

namespace pagesim {
namespace {

// Phases of l+1 equal references. The last of `most_phases` goes on to the end.
Requests Repeating(const RunConfig& run, size_t length, size_t most_phases) {
  Opponent opponent(run, run.frames + length, run.frames + 1);
  Requests pages = FirstPages(run.frames);
  const size_t end = run.frames + length;
  auto page = static_cast<uint32_t>(run.frames);
  for (size_t phase = 1; pages.size() < end; ++phase) {
    const size_t start = pages.size();
    pages.resize(phase == most_phases
                     ? end
                     : std::min(start + run.lookahead.size + 1, end),
                 page);
    page = opponent.MissingAfter(pages, start + 1, run.frames + 1);
  }
  return pages;
}

// Each phase references the pages 0 to l-1, which fills the window, and then
// one other. `pick` gives that from the references so far and how many may be
// served.
template <typename Pick>
Requests BehindAFullWindow(const RunConfig& run, size_t length, Pick pick) {
  const Requests filler = FirstPages(run.lookahead.size);
  Requests pages = FirstPages(run.frames);
  while (pages.size() < run.frames + length) {
    const size_t start = pages.size();
    pages.insert(pages.end(), filler.begin(), filler.end());
    pages.push_back(start == run.frames ? static_cast<uint32_t>(run.frames)
                                        : pick(pages, start));
  }
  pages.resize(run.frames + length);
  return pages;
}

Requests StrongWatching(const RunConfig& run, size_t length) {
  Opponent opponent(run, run.frames + length, run.frames + 1);
  return BehindAFullWindow(
      run, length, [&](const Requests& pages, size_t served) {
        const uint32_t missing =
            opponent.MissingAfter(pages, served, run.frames + 1);
        // If one of the first l pages will fault anyway, any other page does.
        return missing >= run.lookahead.size ? missing : pages[served - 1];
      });
}

Requests StrongBlind(const RunConfig& run, size_t length, Random& random) {
  return BehindAFullWindow(
      run, length, [&](const Requests& pages, size_t served) {
        const auto page = static_cast<uint32_t>(
            run.lookahead.size + random.Below(run.frames - run.lookahead.size));
        return page < pages[served - 1] ? page : page + 1;
      });
}

uint32_t TakeAtRandom(Requests& pages, Random& random) {
  std::swap(pages[random.Below(pages.size())], pages.back());
  const uint32_t page = pages.back();
  pages.pop_back();
  return page;
}

Requests WeakBlind(const RunConfig& run, const WeakPhases& plan, size_t phases,
                   Random& random) {
  const size_t lookahead = run.lookahead.size;
  Requests fresh = FirstPages(run.frames);
  Requests pages = fresh;
  pages.push_back(static_cast<uint32_t>(run.frames));
  Requests old;  // Those referenced, but for the last.
  for (const size_t count : plan.FreshPages(phases)) {
    const uint32_t last = pages.back();
    for (size_t i = 0; i < lookahead; ++i)
      pages.push_back(old.empty() ? last : old[i % old.size()]);
    Requests others(
        old.begin() + static_cast<ptrdiff_t>(std::min(lookahead, old.size())),
        old.end());
    for (size_t i = plan.RandomRepeats(old.size(), count); i > 0; --i)
      pages.push_back(TakeAtRandom(others, random));
    old.push_back(last);
    for (size_t i = 0; i < count; ++i) {
      pages.push_back(TakeAtRandom(fresh, random));
      if (i + 1 < count) old.push_back(pages.back());
    }
  }
  return pages;
}

bool IsStrong(Adversary adversary) {
  return adversary == Adversary::kStrong ||
         adversary == Adversary::kStrongRandom;
}

absl::Status CheckGame(const Game& game) {
  const RunConfig& run = game.run;
  const char* name = kAdversaryNames[Index(game.adversary)];
  const uint64_t lookahead = run.lookahead.size;
  if (!IsPagingPolicy(run.policy))
    return Error(name, " plays paging policies, and ",
                 run.policy.arguments.label(), " is of another model");
  PAGESIM_RETURN_IF_ERROR(run.Validate());
  if (run.policy.sees_future())
    return Error(run.policy.arguments.label(),
                 " sees the future, so no adversary can surprise it");
  if (game.adversary == Adversary::kSleatorTarjan && lookahead > 0)
    return Error(name, " is for no lookahead; try strong or repetition");
  if (IsStrong(game.adversary) &&
      (run.frames < 2 || lookahead > run.frames - 2))
    return Error(name,
                 " needs a lookahead that is at least 2 below the frames");
  if (lookahead > 0 && run.frames < 2)
    return Error(name, " needs 2 frames or more");
  if (game.opt_frames > run.frames)
    return Error("--opt-frames must be at most --frames");
  if (game.opt_frames < run.frames && game.adversary > Adversary::kRepetition)
    return Error(name, " is for an optimum with as many frames as the policy");
  if (game.adversary == Adversary::kWeakRandom &&
      (lookahead == 0 || run.frames > WeakPhases::kMostFrames))
    return Error(name, " needs a lookahead, and at most ",
                 WeakPhases::kMostFrames, " frames");
  if (lookahead >= Game::kMostReferences / run.frames)
    return Error("the sequence would pass the limit of ", Game::kMostReferences,
                 " references");
  return absl::OkStatus();
}

// Long enough for the bound to show.
uint64_t UsualLength(const Game& game) {
  const uint64_t round = game.run.frames * (game.run.lookahead.size + 1);
  if (game.adversary == Adversary::kWeak) return round;
  if (game.adversary == Adversary::kWeakRandom)
    return WeakPhases(game.run.frames, game.run.lookahead.size)
        .Length(game.run.frames - 1);
  return std::max(round, std::min<uint64_t>(1000 * round, 10'000'000));
}

std::optional<Bound> BoundShownBy(const Game& game, uint64_t length) {
  const bool is_short = game.adversary == Adversary::kWeak ||
                        game.adversary == Adversary::kWeakRandom;
  const char* subject = game.adversary >= Adversary::kStrongRandom
                            ? Bound::kRandomised
                            : Bound::kDeterministic;
  for (const Bound& bound :
       PagingBounds({game.run.frames, game.opt_frames, game.run.lookahead,
                     is_short ? std::optional(length) : std::nullopt})) {
    if (bound.subject == subject &&
        bound.source.starts_with("report") == is_short)
      return bound;
  }
  return std::nullopt;
}

absl::StatusOr<GameResult> PlayPaging(Game game, Progress* progress) {
  RunConfig& run = game.run;
  run.lookahead.model = IsStrong(game.adversary) || run.lookahead.size == 0
                            ? LookaheadModel::kStrong
                            : LookaheadModel::kWeak;
  PAGESIM_RETURN_IF_ERROR(CheckGame(game));
  const uint64_t length = game.references.value_or(UsualLength(game));
  const std::optional<Bound> bound = BoundShownBy(game, length);
  if (!bound)
    return Error(kAdversaryNames[Index(game.adversary)],
                 " needs a lookahead, and enough references for a phase");
  const WeakPhases plan(
      game.adversary == Adversary::kWeakRandom ? run.frames : 1,
      run.lookahead.size);

  // Its draws must not be those of the policy, which has the same seed.
  Random random(~run.seed);
  const auto write = [&] {
    if (game.adversary == Adversary::kStrong)
      return StrongWatching(run, length);
    if (game.adversary == Adversary::kStrongRandom)
      return StrongBlind(run, length, random);
    if (game.adversary == Adversary::kWeakRandom)
      return WeakBlind(run, plan, plan.MostWithin(length), random);
    return Repeating(
        run, length,
        game.adversary == Adversary::kWeak ? run.frames : SIZE_MAX);
  };
  const RunConfig opt{PolicyNamed("opt"), game.opt_frames};
  std::vector<Access> first;
  Trials loads;
  Trials opt_loads;
  Expect(progress, game.trials);
  ProgressPart part(progress);
  for (; loads.count() < game.trials; ++run.seed) {
    std::vector<Access> accesses = AccessesOf(write());
    const Trace trace(accesses);
    PAGESIM_ASSIGN_OR_RETURN(const PagingCounts counts,
                             CountPaging(trace, run, run.frames));
    PAGESIM_ASSIGN_OR_RETURN(const PagingCounts least,
                             CountPaging(trace, opt, run.frames));
    loads.Add(counts.loads());
    opt_loads.Add(least.loads());
    part.Reach(loads.count());
    if (first.empty()) first = std::move(accesses);
  }
  return GameResult{run.lookahead,    std::move(first), loads.Mean(),
                    opt_loads.Mean(), *bound,           run.frames};
}

}  // namespace

absl::StatusOr<GameResult> Play(const Game& game, Progress* progress) {
  const bool has_costs = game.adversary == Adversary::kWeighted ||
                         game.adversary == Adversary::kServers;
  const bool reorders = game.adversary >= Adversary::kReordering;
  if (game.pages && !has_costs)
    return Error("--pages is for the weighted and servers adversaries");
  if (game.reorder && !reorders)
    return Error(
        "--reorder is for the reordering, reordering-random and in-order "
        "adversaries");
  if (has_costs) return PlayWeighted(game, progress);
  return reorders ? PlayReordering(game, progress) : PlayPaging(game, progress);
}

}  // namespace pagesim
