#include "theory/worst_case/worst_case.h"

#include <algorithm>
#include <cmath>
#include <optional>

#include "absl/container/flat_hash_map.h"
#include "absl/strings/str_join.h"
#include "base/quantity.h"
#include "base/status.h"
#include "theory/model_run.h"
#include "theory/worst_case/diffuse.h"
#include "theory/worst_case/game_graph.h"
#include "theory/worst_case/rivals.h"

namespace pagesim {
namespace {

absl::Status CheckSearchable(const PolicyChoice& policy) {
  if (!IsPagingPolicy(policy))
    return Error(policy.arguments.label(), " is not a paging policy");
  if (policy.info->has_finite_state) return absl::OkStatus();
  std::vector<const char*> names;
  for (const PolicyInfo* info : AllPolicies()) {
    if (info->has_finite_state) names.push_back(info->name);
  }
  return Error(policy.arguments.label(),
               policy.info->is_randomised ? " is randomised"
               : policy.info->sees == Sees::kFuture
                   ? " sees the future"
                   : " has unbounded state, or state that it does not show",
               "; worst-case takes ", absl::StrJoin(names, ", "));
}

absl::Status CheckContest(const WorstCaseSearch& search) {
  PAGESIM_RETURN_IF_ERROR(CheckSearchable(search.run.policy));
  PAGESIM_RETURN_IF_ERROR(search.run.Validate());
  if (search.opt_frames > search.run.frames)
    return Error("--opt-frames must be at most --frames");
  if (search.pages <= search.run.frames)
    return Error("--pages must be more than --frames, or nothing is evicted");
  return absl::OkStatus();
}

absl::Status CheckSearch(const RunConfig& run, uint64_t pages) {
  if (pages > ShortList::kMost ||
      PolicyGraph::PromiseLength(run.lookahead, pages) > ShortList::kMost)
    return Error("the search is limited to ", ShortList::kMost,
                 " pages, and to a window of as many");
  if (!run.lookahead.depends_on_memory()) return absl::OkStatus();
  if (run.lookahead.model == LookaheadModel::kResource)
    return Error(
        "worst-case cannot take --lookahead-model resource, whose window "
        "depends on more than the order in which pages come");
  if (run.policy.info->window != WindowUse::kSlides)
    return Error(
        "worst-case cannot combine --lookahead-model natural with a policy "
        "that works in blocks");
  return absl::OkStatus();
}

// The promises alone, for one state of the policy. This refuses a hopeless
// search before it starts.
double FewestStates(const WorstCaseSearch& search) {
  const auto pages = static_cast<double>(search.pages);
  const bool is_weak = search.run.lookahead.model == LookaheadModel::kWeak;
  double promises = 1;
  for (size_t place =
           PolicyGraph::PromiseLength(search.run.lookahead, search.pages);
       place-- > 0;)
    promises *= is_weak ? pages : pages - static_cast<double>(place);
  // The pages that are not in memory may be alike.
  return promises /
         std::tgamma(pages - static_cast<double>(search.run.frames) + 1);
}

// Numbers the pages as they first appear, and starts the cycle as early as it
// can.
void Tidy(WorstCase& worst) {
  while (!worst.prefix.empty() && worst.prefix.back() == worst.cycle.back()) {
    worst.prefix.pop_back();
    std::ranges::rotate(worst.cycle, worst.cycle.end() - 1);
  }
  absl::flat_hash_map<uint32_t, uint32_t> names;
  for (std::vector<uint32_t>* part : {&worst.prefix, &worst.cycle}) {
    for (uint32_t& page : *part)
      page = names.try_emplace(page, names.size()).first->second;
  }
}

absl::Status PastMemoryLimit(const WorstCaseSearch& search) {
  return Error(
      "the search for ", search.run.policy.arguments.label(),
      " needs more than its memory limit of ",
      FormatBytes(static_cast<double>(search.memory_bytes)),
      "; raise --memory-limit, or lower --frames, --lookahead or --pages");
}

template <typename Rival>
absl::StatusOr<WorstCase> SearchAgainst(const WorstCaseSearch& search,
                                        Rival rival, Progress* progress) {
  const double bytes_of_a_state = 64 + 12 * static_cast<double>(search.pages);
  GameGraph game(search, std::move(rival));
  if (FewestStates(search) * bytes_of_a_state >
          static_cast<double>(search.memory_bytes) ||
      !game.Build(ProgressPart(progress)))
    return PastMemoryLimit(search);
  WorstCase worst = game.Solve();
  Tidy(worst);
  return worst;
}

}  // namespace

std::optional<RunConfig> WorstCaseSearch::RivalRun() const {
  if (!rival) return std::nullopt;
  return RunConfig{
      *rival, opt_frames, {rival_lookahead, LookaheadModel::kWeak}};
}

absl::StatusOr<WorstCase> FindWorstCase(const WorstCaseSearch& search,
                                        Progress* progress) {
  PAGESIM_RETURN_IF_ERROR(CheckContest(search));
  PAGESIM_RETURN_IF_ERROR(CheckSearch(search.run, search.pages));
  const std::optional<RunConfig> rival = search.RivalRun();
  if (!rival)
    return SearchAgainst(search, OfflineRival(search.opt_frames), progress);
  PAGESIM_RETURN_IF_ERROR(CheckSearchable(rival->policy));
  PAGESIM_RETURN_IF_ERROR(rival->Validate());
  PAGESIM_RETURN_IF_ERROR(CheckSearch(*rival, search.pages));
  return SearchAgainst(search, PolicyRival(*rival, search.pages), progress);
}

absl::StatusOr<DiffuseRatio> FindDiffuseRatio(const WorstCaseSearch& search,
                                              double most_chance,
                                              Progress* progress) {
  PAGESIM_RETURN_IF_ERROR(CheckContest(search));
  if (search.run.lookahead.size > 0 || search.rival)
    return Error("--diffuse cannot be combined with --lookahead or --against");
  if (search.run.policy.info->has(kOnMiss))
    return Error("--diffuse takes no policy that remembers evicted pages, as ",
                 search.run.policy.arguments.label(), " does");
  if (search.run.frames > DiffuseGame::kMostFrames)
    return Error("--diffuse takes at most ", DiffuseGame::kMostFrames,
                 " frames");
  const double fewest_pages = std::ceil(1 / most_chance - 1e-9);
  if (static_cast<double>(search.pages) < fewest_pages)
    return Error("if no page has a chance above ", most_chance,
                 ", there must be at least ", fewest_pages,
                 " of them; raise --pages");
  DiffuseGame game(search, most_chance);
  if (!game.Build(ProgressPart(progress))) return PastMemoryLimit(search);
  return DiffuseRatio{most_chance, game.Ratio(), game.states()};
}

}  // namespace pagesim
