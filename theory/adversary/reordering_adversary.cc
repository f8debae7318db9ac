#include "theory/adversary/reordering_adversary.h"

#include <algorithm>
#include <optional>

#include "base/random.h"
#include "base/status.h"
#include "base/text.h"
#include "theory/adversary/opponent.h"

namespace pagesim {
namespace {

// Theorems 3 and 5, for one frame. A *pattern* alternates between two pages for
// as far as the algorithm can see. Which of the two is best served first
// depends on how the pattern ends. The next pattern uses two other pages.
class Patterns {
 public:
  static constexpr size_t kPages = 4;

  // `sight` is how many positions the algorithm sees. The construction is for
  // the next sight of the form 3rt + 2r - 1, and serves for any shorter one.
  Patterns(uint64_t reorder, uint64_t sight)
      : reorder_(reorder),
        is_theorem_3_(sight <= reorder),
        rounds_((sight + reorder) / (3 * reorder)) {}

  uint64_t length() const { return reorder_ * (3 * rounds_ + 3); }

  Bound Proven(bool is_blind) const {
    const double excess =
        (is_blind ? 0.25 : 0.5) / static_cast<double>(rounds_ + 1);
    const std::string formula =
        is_theorem_3_
            ? absl::StrCat(1 + excess)
            : absl::StrCat("1+3r/(", is_blind ? 4 : 2,
                           "(l+r+1)), with l = ", length() - reorder_ - 1);
    return {Bound::Kind::kLower,
            is_blind ? Bound::kRandomised : Bound::kDeterministic, 1 + excess,
            formula,
            absl::StrCat("Feder et al., Theorem ", is_theorem_3_ ? 3 : 5)};
  }

  // An ending of the first page punishes an algorithm that served it first.
  void Append(size_t number, bool ends_with_first, Requests& requests) const {
    const auto first = static_cast<uint32_t>(2 * (number % 2));
    for (uint64_t pair = 0; pair <= 3 * rounds_; ++pair) {
      requests.insert(requests.end(), reorder_ - 1, first);
      requests.push_back(first + 1);
    }
    requests.insert(requests.end(), (reorder_ - 1) * (ends_with_first ? 2 : 1),
                    first);
    if (!ends_with_first)
      requests.insert(requests.end(), is_theorem_3_ ? 2 : 1, first + 1);
  }

  // It replays all that has been written, to see how the algorithm starts on
  // the next pattern. Another pattern follows, so that the end stays out of
  // sight.
  absl::StatusOr<bool> ServesFirstPageFirst(const ModelRun& run, size_t number,
                                            Requests requests) const {
    const size_t start = requests.size();
    Append(number, true, requests);
    Append(number + 1, true, requests);
    std::optional<uint32_t> first;
    PAGESIM_RETURN_IF_ERROR(CostOfRun(run, {.references = {}, .pages = kPages},
                                      Trace(AccessesOf(requests)), 0,
                                      [&](Position at) {
                                        if (at >= start && !first)
                                          first = requests[at];
                                      })
                                .status());
    return first == requests[start];
  }

 private:
  uint64_t reorder_;
  bool is_theorem_3_;
  uint64_t rounds_;  // The paper's t.
};

absl::StatusOr<Requests> PatternRequests(const Game& game, const ModelRun& run,
                                         const Patterns& patterns) {
  constexpr uint64_t kUsualPatterns = 100;
  constexpr uint64_t kMostReplayed = 200'000'000;
  const bool is_blind = game.adversary == Adversary::kReorderingRandom;
  const uint64_t count = game.references
                             ? (*game.references - 1) / patterns.length() + 1
                             : kUsualPatterns;
  if (patterns.length() > kMostReplayed / count / (is_blind ? 2 : count))
    return Error(
        "the sequence is too long for this adversary; lower --references, "
        "--reorder or --lookahead");
  // Its draws must not be those of the policy, which has the same seed.
  Random random(~run.seed);
  Requests requests;
  for (size_t number = 0; number < count; ++number) {
    PAGESIM_ASSIGN_OR_RETURN(
        const bool ends_with_first,
        is_blind ? random.Below(2) == 0
                 : patterns.ServesFirstPageFirst(run, number, requests));
    patterns.Append(number, ends_with_first, requests);
  }
  return requests;
}

// Theorem 10 has three constructions, and this is the strongest for a setting.
// Each keeps to so few pages that the optimum loads each at most once in R
// requests, while an algorithm that serves in order keeps faulting.
struct FewPages {
  FewPages(uint64_t frames, uint64_t opt_frames, uint64_t reorder,
           uint64_t positions_seen)
      : sight(positions_seen) {
    const bool is_equal = frames == opt_frames;
    const uint64_t of_loop = is_equal ? frames : 2 * (2 * frames - opt_frames);
    const uint64_t of_watching = frames - opt_frames + sight;
    watches = of_watching < of_loop;
    pages = watches ? frames + sight : is_equal ? frames + 1 : 2 * frames;
    bound = {Bound::Kind::kLower, Bound::kDeterministic,
             static_cast<double>(reorder) /
                 static_cast<double>(std::min(of_loop, of_watching)),
             watches    ? "r/(k-h+l)"
             : is_equal ? "r/k"
                        : "r/(2(2k-h))",
             "Feder et al., Theorem 10"};
  }

  absl::StatusOr<Requests> Write(const ModelRun& run, size_t length) const {
    const auto extend = [&](Requests& written, size_t served, Holds holds) {
      while (written.size() < served + sight) {
        auto page = static_cast<uint32_t>(written.size() % pages);
        while (watches && (holds(page) ||
                           std::ranges::count(
                               std::span(written).subspan(served), page) > 0))
          page = static_cast<uint32_t>((page + 1) % pages);
        written.push_back(page);
      }
    };
    if (watches)
      return WriteAgainst(run, {.references = {}, .pages = pages}, length,
                          extend);
    Requests loop(length);
    for (size_t at = 0; at < length; ++at)
      loop[at] = static_cast<uint32_t>(at % pages);
    return loop;
  }

  uint64_t sight;
  // It requests a page that is neither resident nor in sight. Otherwise it goes
  // round the pages.
  bool watches;
  size_t pages;
  Bound bound;
};

absl::Status CheckReorderingGame(const Game& game, const ModelRun& run) {
  const char* name = kAdversaryNames[Index(game.adversary)];
  const std::string& player = run.policy.arguments.label();
  const Problem given{.references = {}, .pages = Patterns::kPages};
  if (run.reorder < 2U) return Error(name, " needs a --reorder of 2 or more");
  if (run.lookahead.size > Game::kMostFrames)
    return Error(name, " takes a lookahead of at most ", Game::kMostFrames);
  if (game.opt_frames > run.frames)
    return Error("--opt-frames must be at most --frames");
  const Algorithm* algorithm = run.AlgorithmFor(given);
  if (algorithm != nullptr && algorithm->is_offline)
    return Error(player, " sees the future, so no adversary can surprise it");
  if (game.adversary != Adversary::kInOrder && run.frames > 1)
    return Error(name, " needs --frames 1");
  if (game.adversary == Adversary::kInOrder && algorithm != nullptr &&
      algorithm->reorders)
    return Error(player,
                 " reorders requests, and in-order plays only algorithms that "
                 "do not; try modified-lru");
  return run.Validate(given);
}

}  // namespace

absl::StatusOr<GameResult> PlayReordering(const Game& game,
                                          Progress* progress) {
  const uint64_t reorder = game.reorder.value_or(1);
  ModelRun run{{game.run.policy,
                game.run.frames,
                {game.run.lookahead.size, LookaheadModel::kWeak},
                game.run.seed}};
  run.reorder = reorder;
  PAGESIM_RETURN_IF_ERROR(CheckReorderingGame(game, run));
  ModelRun opt{{ContenderNamed("opt"), game.opt_frames}};
  opt.reorder = reorder;

  GameResult result{run.lookahead, {}, {}, {}, {}};
  const Algorithm* algorithm = run.AlgorithmFor({});
  result.counts_positions =
      algorithm != nullptr && algorithm->sight != Algorithm::Sight::kWindow;
  // A weak lookahead does not count the present request.
  const uint64_t sight = std::max<uint64_t>(
      run.lookahead.size + (result.counts_positions ? 0 : 1), 1);
  const Patterns patterns(reorder, sight);
  const FewPages few(run.frames, game.opt_frames, reorder, sight);
  const bool is_in_order = game.adversary == Adversary::kInOrder;
  result.bound =
      is_in_order
          ? few.bound
          : patterns.Proven(game.adversary == Adversary::kReorderingRandom);
  constexpr uint64_t kUsualWindows = 40;
  const uint64_t length = game.references.value_or(kUsualWindows * reorder);
  if (is_in_order && length > Game::kMostReferences)
    return Error("the sequence would pass the limit of ",
                 Counted(Game::kMostReferences, "reference"));

  Trials loads;
  Trials opt_loads;
  Expect(progress, game.trials);
  ProgressPart part(progress);
  for (; loads.count() < game.trials; ++run.seed) {
    PAGESIM_ASSIGN_OR_RETURN(const Requests requests,
                             is_in_order
                                 ? few.Write(run, length)
                                 : PatternRequests(game, run, patterns));
    std::vector<Access> accesses = AccessesOf(requests);
    const Trace trace(accesses);
    const Problem given{.references = {},
                        .pages = trace.pages().size(),
                        .search_steps = game.search_steps};
    PAGESIM_ASSIGN_OR_RETURN(const double cost, CostOfRun(run, given, trace));
    PAGESIM_ASSIGN_OR_RETURN(const double least, CostOfRun(opt, given, trace));
    loads.Add(static_cast<uint64_t>(cost));
    opt_loads.Add(static_cast<uint64_t>(least));
    part.Reach(loads.count());
    if (result.accesses.empty()) result.accesses = std::move(accesses);
  }
  result.loads = loads.Mean();
  result.opt_loads = opt_loads.Mean();
  return result;
}

}  // namespace pagesim
