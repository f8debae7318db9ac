#include "theory/search/planner.h"

#include <algorithm>
#include <deque>
#include <map>
#include <optional>
#include <utility>

#include "base/status.h"
#include "base/text.h"

namespace pagesim {
namespace {

// The last move of the cheapest way to a state.
struct Trail {
  uint32_t from;
  uint32_t choice;
};

struct Way {
  double cost;
  uint32_t loads;  // On a metric, a detour can be free.
  Trail trail;

  bool IsBetterThan(const Way& other) const {
    return std::pair(cost, loads) < std::pair(other.cost, other.loads);
  }
};

absl::Status PastLimit(const std::string& limit) {
  return absl::ResourceExhaustedError(
      "the exact search would pass its limit of " + limit);
}

}  // namespace

absl::Status Planner::CheckLength(const Problem& problem) {
  return problem.length() <= kMostReferences
             ? absl::OkStatus()
             : PastLimit(Counted(kMostReferences, "reference"));
}

absl::StatusOr<Schedule> Planner::Cheapest(const Stretch& stretch,
                                           PageId held) {
  constexpr size_t kMostStates = 250'000'000;
  const uint64_t earned =
      problem_.has_one_frame() || problem_.metric != nullptr ? kStepsEarned : 0;
  std::map<SearchState, Way> open = {{space_.Start(stretch, held), {}}};
  std::deque<Trail> trails;
  std::optional<Way> best;
  uint64_t most_steps = space_.steps() + problem_.search_steps;
  for (Position front = stretch.begin; !open.empty();) {
    auto entry = open.extract(open.begin());
    const SearchState& state = entry.key();
    Way& way = entry.mapped();
    const auto index = static_cast<uint32_t>(trails.size());
    trails.push_back(way.trail);
    most_steps = std::min(
        most_steps + earned * (state.front - std::exchange(front, state.front)),
        space_.steps() + problem_.search_steps);
    ledger_.ReportReached(front);
    const auto then_load = [&](PageId page, const PageList& victims,
                               uint32_t choice) {
      return Way{way.cost + problem_.CostOf(
                                page, victims.empty() ? kNoPage : victims[0]),
                 way.loads + 1,
                 {index, choice}};
    };
    if (state.waiting.empty()) {
      if (stretch.finish != kNoPage && state.held != PageList{stretch.finish})
        way = then_load(stretch.finish, state.held, 0);
      way.trail.from = index;
      if (!best || way.IsBetterThan(*best)) best = way;
    }
    uint32_t choice = 0;
    space_.ForEachMove(state, most_steps, [&](const Move& move) {
      const Way longer =
          then_load(problem_.PageAt(move.request), move.victims, choice++);
      Way& known =
          open.try_emplace(space_.After(state, move), longer).first->second;
      if (longer.IsBetterThan(known)) known = longer;
      return true;
    });
    if (space_.steps() > most_steps)
      return PastLimit(Counted(problem_.search_steps, "step") +
                       "; raise --search-steps");
    if (trails.size() > kMostStates)
      return PastLimit(Counted(kMostStates, "state"));
  }
  Schedule schedule{stretch, best->cost, {}};
  for (uint32_t index = best->trail.from; index != 0;
       index = trails[index].from)
    schedule.choices.push_back(trails[index].choice);
  std::ranges::reverse(schedule.choices);
  return schedule;
}

void Planner::Follow(const Schedule& schedule) {
  SearchState state = space_.Start(schedule.stretch, held_);
  std::vector<PageId> retired;
  window_.StopAt(schedule.stretch.end);
  ServeHits();
  for (uint32_t choice : schedule.choices) {
    Move chosen;
    space_.ForEachMove(state, UINT64_MAX, [&](const Move& move) {
      chosen = move;
      return choice-- > 0;
    });
    held_ = problem_.PageAt(chosen.request);
    for (const PageId victim : chosen.victims) ledger_.Evict(victim);
    for (; !ledger_.HasRoomFor(held_); retired.pop_back())
      ledger_.Evict(retired.back());
    ledger_.Load(held_);
    window_.Release(chosen.request);
    ServeHits();
    state = space_.After(state, chosen, &retired);
  }
  const PageId finish = schedule.stretch.finish;
  if (finish == kNoPage || finish == held_) return;
  if (held_ != kNoPage) ledger_.Evict(held_);
  ledger_.Load(held_ = finish);
}

absl::Status Planner::ServeCheapest(Position end, PageId finish) {
  PAGESIM_ASSIGN_OR_RETURN(const Schedule schedule,
                           Cheapest({ledger_.served(), end, finish}, held_));
  Follow(schedule);
  return absl::OkStatus();
}

void Planner::ServeHits() {
  for (Position at = 0; (at = window_.TakeHit()) != ReorderWindow::kNone;)
    ledger_.Serve(at);
}

}  // namespace pagesim
