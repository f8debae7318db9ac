#include "theory/adversary/weighted_adversary.h"

#include <algorithm>
#include <cmath>

#include "base/status.h"
#include "theory/adversary/opponent.h"
#include "theory/bounds/model_bounds.h"
#include "theory/weights/flow_optimum.h"
#include "theory/work_function/servers.h"

namespace pagesim {
namespace {

// Trials sums whole numbers, so costs are counted in those of a cheap page.
constexpr double kCheapPagesToADear = 1e6;

absl::StatusOr<Requests> WeightedRequests(const ModelRun& run,
                                          const Problem& given,
                                          uint64_t phases) {
  const uint64_t frames = run.frames;
  const uint64_t phase = run.lookahead.size + 2;
  const auto extend = [&](Requests& written, size_t served, Holds holds) {
    if (served == 0) {
      written = FirstPages(frames);
    } else if (served > frames && (served - frames) % phase == 1) {
      auto dear = static_cast<uint32_t>(frames - 1);
      while (holds(dear)) --dear;
      written.push_back(dear);
    } else {
      return;
    }
    for (uint64_t i = 0; i + 1 < phase; ++i)
      written.push_back(static_cast<uint32_t>((frames + i) % given.pages));
  };
  return WriteAgainst(run, given, frames + phases * phase, extend);
}

absl::Status CheckWeightedGame(const Game& game, const ModelRun& run,
                               const Problem& given) {
  const char* name = kAdversaryNames[Index(game.adversary)];
  const uint64_t frames = game.run.frames;
  const uint64_t lookahead = game.run.lookahead.size;
  if (lookahead > Game::kMostFrames)
    return Error(name, " takes a lookahead of at most ", Game::kMostFrames);
  if (given.pages <= frames || given.pages < lookahead + 2)
    return Error(
        name, " needs more pages than frames, and 2 more than the lookahead");
  if (game.opt_frames != frames)
    return Error(name, " is for an optimum with as many frames as the policy");
  const Algorithm* algorithm = run.AlgorithmFor(given);
  if (algorithm == &kOptimum)
    return Error("opt sees the future, so no adversary can surprise it");
  if (algorithm != nullptr ? algorithm->sight != Algorithm::Sight::kWindow &&
                                 algorithm != &kWorkFunction
                           : lookahead >= frames)
    return Error(name,
                 " plays balance, landlord and work-function, and paging "
                 "policies with a lookahead below the frames");
  if (given.metric != nullptr)
    PAGESIM_RETURN_IF_ERROR(
        PageSets::CheckSize(given.pages, frames, given.search_steps));
  return run.Validate(given);
}

// Long enough for the bound to show, unless the optimum would take too long.
uint64_t UsualWeightedLength(const ModelRun& run, const Problem& given) {
  constexpr double kWorkOfASecond = 2e8;
  const uint64_t length = std::min(1000 * run.frames * (run.lookahead.size + 2),
                                   kMostFlowWork / 50 / run.frames);
  if (given.metric == nullptr && run.AlgorithmFor(given) != &kWorkFunction)
    return length;
  return std::min(
      length, static_cast<uint64_t>(
                  kWorkOfASecond / PageSets::Entries(given.pages, run.frames)));
}

absl::StatusOr<double> LeastWeightedCost(const Problem& given,
                                         const Trace& trace, uint64_t frames) {
  if (given.metric == nullptr)
    return CostOfRun({{ContenderNamed("opt"), frames}}, given, trace, frames);
  std::vector<PageId> start;
  for (const Reference reference : trace.references().first(frames))
    start.push_back(reference.page());
  WorkFunction work(given, start);
  for (const Reference reference : trace.references())
    work.Request(reference.page());
  return work.Least();
}

}  // namespace

absl::StatusOr<GameResult> PlayWeighted(const Game& game, Progress* progress) {
  const uint64_t frames = game.run.frames;
  const Lookahead lookahead = {game.run.lookahead.size};
  const uint64_t pages = game.pages.value_or(
      frames + std::min(lookahead.size, Game::kMostFrames) + 1);
  GameResult result{lookahead, {}, {}, {}, {}, frames};
  result.costs.assign(pages, 1 / kCheapPagesToADear);
  std::fill_n(result.costs.begin(), std::min(frames, pages), 1);
  const Metric star = Metric::OfStar(result.costs);
  const bool has_servers = game.adversary == Adversary::kServers;
  ModelRun run{{game.run.policy, frames, lookahead, game.run.seed}};
  const Problem given{.references = {},
                      .pages = pages,
                      .costs = result.costs,
                      .metric = has_servers ? &star : nullptr,
                      .search_steps = game.search_steps};
  PAGESIM_RETURN_IF_ERROR(CheckWeightedGame(game, run, given));
  result.bound = WeightedLowerBound(frames, lookahead.size, pages);
  if (has_servers) result.bound.source = "report, Corollary 1";
  const uint64_t phase = lookahead.size + 2;
  const uint64_t length =
      game.references.value_or(UsualWeightedLength(run, given));

  Trials costs;
  Trials opt_costs;
  const auto in_cheap_pages = [](double cost) {
    return static_cast<uint64_t>(std::llround(cost * kCheapPagesToADear));
  };
  Expect(progress, game.trials);
  ProgressPart part(progress);
  for (; costs.count() < game.trials; ++run.seed) {
    PAGESIM_ASSIGN_OR_RETURN(
        const Requests requests,
        WeightedRequests(run, given, (length + phase - 1) / phase));
    // Pages first appear in the order of their numbers, so those are their ids.
    std::vector<Access> accesses = AccessesOf(requests);
    const Trace trace(accesses);
    PAGESIM_ASSIGN_OR_RETURN(const double cost,
                             CostOfRun(run, given, trace, frames));
    PAGESIM_ASSIGN_OR_RETURN(const double least,
                             LeastWeightedCost(given, trace, frames));
    costs.Add(in_cheap_pages(cost));
    opt_costs.Add(in_cheap_pages(least));
    part.Reach(costs.count());
    if (result.accesses.empty()) result.accesses = std::move(accesses);
  }
  const auto in_dear_pages = [](Estimate cheap) {
    return Estimate{cheap.trials, cheap.mean / kCheapPagesToADear,
                    cheap.margin / kCheapPagesToADear};
  };
  result.loads = in_dear_pages(costs.Mean());
  result.opt_loads = in_dear_pages(opt_costs.Mean());
  return result;
}

}  // namespace pagesim
