#ifndef PAGESIM_TRACE_SPACES_PAGE_LIVES_H_
#define PAGESIM_TRACE_SPACES_PAGE_LIVES_H_

#include <cstdint>
#include <vector>

#include "absl/status/status.h"
#include "base/containers/large_vector.h"
#include "base/ids.h"
#include "trace/event_log.h"

namespace pagesim {

// Writes a trace's EventLog. It numbers pages and routes, and keeps what must
// be known of each to tell when it ends. It knows nothing of regions or files.
class PageLives {
 public:
  // By PageId. A page that is moved keeps the address that it had first.
  LargeVector<PageAddress>& pages() { return pages_; }
  EventLog& log() { return log_; }
  size_t living() const { return living_; }
  absl::Status CheckLimits() const;

  // The place of the next reference.
  Position now() const { return now_; }
  void Pass(size_t references) { now_ += references; }

  // Opens an entry. List and Free add to the last one.
  void Log(const Event& event);
  void List(PageId page);

  // Pages.

  PageId Begin(PageAddress address, Backing backing);
  void Free(PageId page);
  // The address spaces that hold a private page, or the mappings of one in the
  // page cache. A new page has none.
  uint32_t& HoldersOf(PageId page) { return page_states_[Index(page)].holders; }

  // Routes, for a trace that shares pages.

  const Route& operator[](RouteId route) const {
    return log_.routes[Index(route)];
  }
  // It must be taken at once.
  RouteId AddRoute(const Route& route);
  // kNoRoute if the last one has ended.
  RouteId CurrentRoute(PageId page) const {
    return page_states_[Index(page)].current;
  }
  // Makes it the route of the next reference.
  void Take(RouteId route);
  // If its page is about to be freed, a run need not hear of this.
  void EndRoute(RouteId route, bool page_lives_on);
  void SetLocked(RouteId route, bool is_locked);
  // Those through mappings that have not ended.
  std::vector<RouteId> MappingsOf(PageId page) const;

 private:
  struct PageState {
    uint32_t holders = 0;
    uint32_t locks = 0;
    RouteId current = kNoRoute;
    RouteId newest = kNoRoute;  // The head of a list of all its routes.
  };
  struct RouteState {
    RouteId older;
    bool has_ended = false;
    bool is_locked = false;
  };

  PageState& StateOfPage(RouteId route) {
    return page_states_[Index((*this)[route].page)];
  }
  void Change(RouteId route, EventLog::RouteChange::Kind kind) {
    log_.changes.push_back({now_, route, kind});
  }

  LargeVector<PageAddress> pages_;
  EventLog log_;
  std::vector<PageState> page_states_;
  std::vector<RouteState> route_states_;
  size_t living_ = 0;
  Position now_ = 0;
};

}  // namespace pagesim

#endif  // PAGESIM_TRACE_SPACES_PAGE_LIVES_H_
