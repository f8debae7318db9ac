#ifndef PAGESIM_TRACE_TRACE_CURSOR_H_
#define PAGESIM_TRACE_TRACE_CURSOR_H_

#include <algorithm>
#include <span>
#include <utility>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "trace/spaces/moved_pages.h"
#include "trace/trace.h"

namespace pagesim {

// Makes a stream of a trace again: its events, and its accesses as the program
// made them, violations included. Of the reads of the page of zeros, a trace
// keeps only the first at each address.
class TraceCursor {
 public:
  explicit TraceCursor(const Trace& trace)
      : trace_(&trace),
        entries_(trace.events().entries),
        changes_(trace.events().changes),
        routes_(trace.events().FirstRoutes()) {}

  Position position() const { return now_; }
  bool at_end() const { return now_ == trace_->references().size(); }

  // Passes on up to `count` references and the events before each. The events
  // that end the trace come with its last reference. `on_access` also takes the
  // page, which is kNoPage for an access that made no reference.
  template <typename OnAccess, typename OnEvent>
  void Advance(uint64_t count, OnAccess on_access, OnEvent on_event) {
    const std::span<const Reference> references = trace_->references();
    const Position end =
        now_ + std::min<uint64_t>(count, references.size() - now_);
    while (true) {
      const Findings found =
          now_ < end || at_end() ? PassEvents(on_access, on_event) : Findings();
      if (now_ == end) return;
      FollowTurns();
      const Position stop = std::min(
          {end, entries_.empty() ? end : entries_.front().at,
           changes_.empty() ? end
                            : static_cast<Position>(changes_.front().at)});
      bool was_write = found.has_refused_write;
      const Position start =
          std::exchange(now_, stop) + (found.has_copy ? 1 : 0);
      trace_->InStretches(start, stop, [&](Position from, Position to) {
        for (; from < to; ++from) {
          const Reference reference = references[from];
          Access access = AccessTo(reference.page()).MadeIn(StackAt(from));
          access.is_write =
              std::exchange(was_write, false) || reference.is_write();
          on_access(access, reference.page());
        }
      });
    }
  }

 private:
  // What the entries say of the next reference.
  struct Findings {
    bool has_refused_write = false;
    bool has_copy = false;  // It is no access of the program's.
  };

  // A page's address as of so many moves.
  struct Sighting {
    VirtualPage page{};
    size_t moves = 0;
  };

  template <typename OnAccess, typename OnEvent>
  Findings PassEvents(OnAccess& on_access, OnEvent& on_event) {
    using enum Event::Kind;
    Findings found;
    for (; !entries_.empty() && entries_.front().at == now_;
         entries_ = entries_.subspan(1)) {
      const Event& event = entries_.front().event;
      if (event.kind == kRefusedWrite) {
        found.has_refused_write = true;
      } else if (event.kind == kCopy) {
        found.has_copy = true;
      } else if (event.is_finding()) {
        on_access(Access{VirtualPage{event.first}, event.process,
                         std::exchange(found.has_refused_write, false) ||
                             event.is_writable}
                      .MadeIn(StackAt(now_)),
                  kNoPage);
      } else {
        if (routes_.empty()) FollowMoves(entries_.front());
        on_event(event);
      }
    }
    return found;
  }

  // An access that made no reference takes the stack of its neighbour.
  StackId StackAt(Position at) const {
    const std::span<const StackId> stacks = trace_->stacks();
    return stacks.empty() ? kNoStack : stacks[std::min(at, stacks.size() - 1)];
  }

  void FollowTurns() {
    for (; !changes_.empty() && changes_.front().at == now_;
         changes_ = changes_.subspan(1)) {
      const auto [at, route, kind] = changes_.front();
      if (kind == EventLog::RouteChange::Kind::kTurn)
        routes_[Index(trace_->events().routes[Index(route)].page)] = route;
    }
  }

  void FollowMoves(const EventLog::Entry& entry) {
    const Event& event = entry.event;
    if (entry.moved == 0 && moves_ == 0) return;
    MovedPages& moved = moved_[event.process];
    for (const PageId id : trace_->events().PagesOf(entry)) {
      if (entry.moved > 0) {
        moved.Insert({Number(trace_->pages()[Index(id)].page), id});
      } else if (moved.Has(id)) {
        moved.Take(moved.PlaceOf(id), moved.PlaceOf(id));
      }
    }
    if (entry.moved == 0) return;
    moved.Move(event.first_page(), event.last_page(),
               event.MovedPage(event.first_page()));
    sightings_.resize(trace_->pages().size());
    ++moves_;
  }

  // A read of the page, where it is now.
  Access AccessTo(PageId id) {
    if (!routes_.empty()) {
      const Route& route = trace_->events().routes[Index(routes_[Index(id)])];
      return Access::To(route.address, /*is_write=*/false, route.overwrites);
    }
    const PageAddress& first = trace_->pages()[Index(id)];
    if (moves_ == 0) return {first.page, first.process};
    Sighting& seen = sightings_[Index(id)];
    if (seen.moves != moves_) {
      const MovedPages& moved = moved_[first.process];
      seen = {moved.Has(id) ? VirtualPage{moved.PlaceOf(id)} : first.page,
              moves_};
    }
    return {seen.page, first.process};
  }

  const Trace* trace_;
  // Those that are still to come.
  std::span<const EventLog::Entry> entries_;
  std::span<const EventLog::RouteChange> changes_;
  Position now_ = 0;

  // Where pages are shared, the current route of each.
  std::vector<RouteId> routes_;

  // Otherwise the moves tell where a page is.
  size_t moves_ = 0;  // So far, of those that took a page along.
  absl::flat_hash_map<ProcessId, MovedPages> moved_;
  std::vector<Sighting> sightings_;  // By PageId, once there has been a move.
};

}  // namespace pagesim

#endif  // PAGESIM_TRACE_TRACE_CURSOR_H_
