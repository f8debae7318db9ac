#include "theory/search/search_space.h"

#include <algorithm>
#include <utility>

namespace pagesim {

SearchSpace::SearchSpace(const Problem& problem)
    : problem_(problem),
      last_request_(problem.pages),
      known_in_(problem.pages) {
  for (Position at = 0; at < problem.length(); ++at)
    last_request_[problem.PageAt(at)] = static_cast<uint32_t>(at);
}

SearchState SearchSpace::Start(const Stretch& stretch, PageId held) {
  stretch_ = stretch;
  SearchState state{};
  if (held != kNoPage) state.held.push_back(held);
  ServeHits(state, stretch.begin);
  return state;
}

void SearchSpace::ForEachMove(const SearchState& state, uint64_t most_steps,
                              absl::FunctionRef<bool(const Move&)> visit) {
  uint64_t free = problem_.capacity;
  for (const PageId page : state.held) free -= problem_.SizeOf(page);
  // Theorem 1: where the cost of a load does not depend on the one before, one
  // frame need only ever take the first or the second waiting page.
  size_t choices =
      problem_.has_one_frame() && problem_.metric == nullptr ? 2 : SIZE_MAX;
  for (const uint32_t request : state.waiting) {
    const PageId page = problem_.PageAt(request);
    const uint64_t size = problem_.SizeOf(page);
    Move move{request, {}};
    if (!ChooseVictims(state.held, size - std::min(size, free), move,
                       most_steps, visit))
      return;
    if (page != stretch_.finish && --choices == 0) return;
  }
}

// Since the largest come first, these are just the sets with no page to spare.
bool SearchSpace::ChooseVictims(std::span<const PageId> others, uint64_t needed,
                                Move& move, uint64_t most_steps,
                                absl::FunctionRef<bool(const Move&)> visit) {
  if (needed == 0) return visit(move);
  for (; !others.empty(); others = others.subspan(1)) {
    ++work_;
    move.victims.push_back(others[0]);
    if (steps() > most_steps ||
        !ChooseVictims(others.subspan(1),
                       needed - std::min(needed, problem_.SizeOf(others[0])),
                       move, most_steps, visit))
      return false;
    move.victims.pop_back();
  }
  return true;
}

SearchState SearchSpace::After(const SearchState& state, const Move& move,
                               std::vector<PageId>* retired) {
  SearchState next = state;
  next.waiting.erase(std::ranges::find(next.waiting, move.request));
  for (const PageId victim : move.victims)
    next.held.erase(std::ranges::find(next.held, victim));
  const PageId page = problem_.PageAt(move.request);
  next.held.insert(
      std::ranges::lower_bound(
          next.held, std::pair(problem_.SizeOf(page), page), std::greater(),
          [&](PageId other) {
            return std::pair(problem_.SizeOf(other), other);
          }),
      page);
  const Position end = ServeHits(next, WindowEnd(state.front));
  if (problem_.has_one_frame() || problem_.metric != nullptr) return next;
  const auto retires = [&](PageId held) {
    if (last_request_[held] >= end) return false;
    if (retired != nullptr) retired->push_back(held);
    return true;
  };
  next.held.erase(std::remove_if(next.held.begin(), next.held.end(), retires),
                  next.held.end());
  return next;
}

// Moves the window's end on from `end`, and returns where it stops.
Position SearchSpace::ServeHits(SearchState& state, Position end) {
  ++calls_;
  for (const PageId page : state.held) known_in_[page] = calls_;
  for (const uint32_t request : state.waiting)
    known_in_[problem_.PageAt(request)] = calls_;
  work_ += kWorkOfStep + state.held.size() + state.waiting.size();
  for (; end <
         (state.waiting.empty() ? stretch_.end : WindowEnd(state.waiting[0]));
       ++end, ++work_) {
    const PageId page = problem_.PageAt(end);
    if (std::exchange(known_in_[page], calls_) != calls_ &&
        !problem_.IsTooLarge(page))
      state.waiting.push_back(static_cast<uint32_t>(end));
  }
  state.front =
      state.waiting.empty() ? static_cast<uint32_t>(end) : state.waiting[0];
  return end;
}

}  // namespace pagesim
