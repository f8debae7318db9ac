#include "trace/spaces/page_lives.h"

#include <algorithm>
#include <utility>

#include "base/status.h"
#include "base/text.h"
#include "trace/limits.h"

namespace pagesim {

absl::Status PageLives::CheckLimits() const {
  if (std::max(pages_.size(), log_.routes.size()) > kMostPages)
    return Error("the trace has more than ", WithCommas(kMostPages),
                 " pages, which is the limit; an address that is mapped again "
                 "counts again, unless you give --no-events");
  if (log_.entries.size() > kMostEvents)
    return Error("the trace has more than ", WithCommas(kMostEvents),
                 " events and violations, which is the limit; --no-events "
                 "leaves them out");
  return absl::OkStatus();
}

void PageLives::Log(const Event& event) {
  log_.entries.push_back({event, now_, log_.pages.size(), log_.pages.size()});
}

void PageLives::List(PageId page) {
  log_.pages.push_back(page);
  log_.entries.back().pages_end = log_.pages.size();
}

PageId PageLives::Begin(PageAddress address, Backing backing) {
  pages_.push_back(address);
  page_states_.emplace_back();
  log_.backings.push_back(backing);
  log_.most_live_pages = std::max(log_.most_live_pages, ++living_);
  return static_cast<PageId>(pages_.size() - 1);
}

void PageLives::Free(PageId page) {
  List(page);
  --living_;
}

RouteId PageLives::AddRoute(const Route& route) {
  const auto id = static_cast<RouteId>(log_.routes.size());
  log_.routes.push_back(route);
  PageState& page = StateOfPage(id);
  if (page.newest == kNoRoute) page.current = id;
  route_states_.push_back({std::exchange(page.newest, id)});
  return id;
}

void PageLives::Take(RouteId route) {
  if (std::exchange(StateOfPage(route).current, route) != route)
    Change(route, EventLog::RouteChange::Kind::kTurn);
}

void PageLives::EndRoute(RouteId route, bool page_lives_on) {
  SetLocked(route, false);
  route_states_[Index(route)].has_ended = true;
  if (RouteId& current = StateOfPage(route).current; current == route)
    current = kNoRoute;
  if (page_lives_on) Change(route, EventLog::RouteChange::Kind::kEnd);
}

void PageLives::SetLocked(RouteId route, bool is_locked) {
  using enum EventLog::RouteChange::Kind;
  if (std::exchange(route_states_[Index(route)].is_locked, is_locked) ==
      is_locked)
    return;
  uint32_t& locks = StateOfPage(route).locks;
  locks = is_locked ? locks + 1 : locks - 1;
  if (locks == (is_locked ? 1 : 0)) Change(route, is_locked ? kPin : kUnpin);
}

std::vector<RouteId> PageLives::MappingsOf(PageId page) const {
  std::vector<RouteId> mappings;
  for (RouteId route = page_states_[Index(page)].newest; route != kNoRoute;
       route = route_states_[Index(route)].older) {
    if (!route_states_[Index(route)].has_ended &&
        (*this)[route].address.is_mapped())
      mappings.push_back(route);
  }
  return mappings;
}

}  // namespace pagesim
