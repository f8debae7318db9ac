#include "theory/adversary/weighted_adversary.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "base/status.h"
#include "theory/adversary/opponent.h"
#include "theory/bounds/model_bounds.h"
#include "theory/model_run.h"
#include "theory/weights/flow_optimum.h"

namespace pagesim {
namespace {

// Trials sums whole numbers, so costs are counted in those of a cheap page.
constexpr double kCheapPagesToADear = 1e6;

// The phases, each with room at its end for the dear page.
std::vector<uint32_t> Screens(uint64_t frames, uint64_t lookahead,
                              uint64_t pages, uint64_t phases) {
  std::vector<uint32_t> requests(frames);
  std::iota(requests.begin(), requests.end(), 0);
  for (; phases > 0; --phases) {
    for (uint64_t i = 0; i <= lookahead; ++i)
      requests.push_back(static_cast<uint32_t>((frames + i) % pages));
    requests.push_back(0);
  }
  return requests;
}

void AimAtPolicy(const RunConfig& run, size_t pages,
                 std::span<uint32_t> requests) {
  Opponent opponent(run, requests.size(), pages);
  for (size_t dear = run.frames + run.lookahead.size + 1;
       dear < requests.size(); dear += run.lookahead.size + 2)
    requests[dear] = opponent.MissingAfter(
        requests.first(dear), dear - run.lookahead.size, run.frames);
}

absl::Status AimAtAlgorithm(const Algorithm& algorithm, Problem problem,
                            std::span<uint32_t> requests) {
  std::vector<Reference> references;
  for (const uint32_t page : requests)
    references.emplace_back(PageId{page}, false);
  problem.references = references;
  const size_t phase = problem.lookahead.size + 2;
  std::optional<Ledger> ledger;
  ledger.emplace(problem, 0, [&](Position at) {
    if (at < problem.capacity || (at - problem.capacity) % phase != 0) return;
    uint32_t& dear = requests[at + phase - 1] =
        static_cast<uint32_t>(problem.capacity - 1);
    while (ledger->Holds(PageId{dear})) --dear;
    references[at + phase - 1] = Reference(PageId{dear}, false);
  });
  return algorithm.serve(problem, *ledger);
}

absl::Status CheckWeightedGame(const Game& game, const ModelRun& run,
                               const Problem& given) {
  const uint64_t frames = game.run.frames;
  const uint64_t lookahead = game.run.lookahead.size;
  if (lookahead > Game::kMostFrames)
    return Error("weighted takes a lookahead of at most ", Game::kMostFrames);
  if (given.pages <= frames || given.pages < lookahead + 2)
    return Error(
        "weighted needs more pages than frames, and 2 more than the lookahead");
  if (game.opt_frames != frames)
    return Error(
        "weighted is for an optimum with as many frames as the policy");
  const Algorithm* algorithm = run.AlgorithmFor(given);
  if (algorithm == &kOptimum)
    return Error("opt sees the future, so no adversary can surprise it");
  if (algorithm != nullptr ? algorithm->sight != Algorithm::Sight::kWindow
                           : lookahead >= frames)
    return Error(
        "weighted plays balance and landlord, and paging policies with a "
        "lookahead below the frames");
  return run.Validate(given);
}

}  // namespace

absl::StatusOr<GameResult> PlayWeighted(const Game& game, Progress* progress) {
  const uint64_t frames = game.run.frames;
  const Lookahead lookahead = {game.run.lookahead.size};
  const uint64_t pages = game.pages.value_or(
      frames + std::min(lookahead.size, Game::kMostFrames) + 1);
  GameResult result{
      lookahead, {}, {},
      {},        {}, std::vector<double>(pages, 1 / kCheapPagesToADear)};
  std::fill_n(result.costs.begin(), std::min(frames, pages), 1);
  ModelRun run{{game.run.policy, frames, lookahead, game.run.seed}};
  Problem given{.references = {}, .pages = pages, .costs = result.costs};
  PAGESIM_RETURN_IF_ERROR(CheckWeightedGame(game, run, given));
  result.bound = WeightedLowerBound(frames, lookahead.size, pages);
  const uint64_t phase = lookahead.size + 2;
  const uint64_t length = game.references.value_or(
      std::min(1000 * frames * phase, kMostFlowWork / 50 / frames));

  std::array<Trials, 2> costs;
  Expect(progress, game.trials);
  ProgressPart part(progress);
  for (; costs[0].count() < game.trials; ++run.seed) {
    std::vector<uint32_t> requests =
        Screens(frames, lookahead.size, pages, (length + phase - 1) / phase);
    if (const Algorithm* algorithm = run.AlgorithmFor(given)) {
      PAGESIM_RETURN_IF_ERROR(
          AimAtAlgorithm(*algorithm, run.Posed(given), requests));
    } else {
      AimAtPolicy(run, pages, requests);
    }
    // Pages first appear in the order of their numbers, so those are their ids.
    std::vector<Access> accesses;
    accesses.reserve(requests.size());
    for (const uint32_t page : requests)
      accesses.push_back({VirtualPage{page}});
    const Trace trace(accesses);
    given.references = trace.references();
    SharedRequests shared(trace);
    const std::array players = {run, ModelRun{{ContenderNamed("opt"), frames}}};
    for (size_t player = 0; player < players.size(); ++player) {
      PAGESIM_RETURN_IF_ERROR(shared.Prepare(players[player]));
      PAGESIM_ASSIGN_OR_RETURN(const RunResult its,
                               RunModel(trace, shared, given, players[player],
                                        {{.machine = {}, .warmup = frames}}));
      costs[player].Add(
          static_cast<uint64_t>(std::llround(its.cost * kCheapPagesToADear)));
    }
    part.Reach(costs[0].count());
    if (result.accesses.empty()) result.accesses = std::move(accesses);
  }
  const auto in_dear_pages = [](Estimate cheap) {
    return Estimate{cheap.trials, cheap.mean / kCheapPagesToADear,
                    cheap.margin / kCheapPagesToADear};
  };
  result.loads = in_dear_pages(costs[0].Mean());
  result.opt_loads = in_dear_pages(costs[1].Mean());
  return result;
}

}  // namespace pagesim
