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
// made them, violations included.
class TraceCursor {
 public:
  explicit TraceCursor(const Trace& trace) : trace_(&trace) {}

  Position position() const { return now_; }
  bool at_end() const { return now_ == trace_->references().size(); }

  // Passes on up to `count` references and the events before each. The events
  // that end the trace come with its last reference. `on_access` also takes the
  // page, which is kNoPage for a stray access.
  template <typename OnAccess, typename OnEvent>
  void Advance(uint64_t count, OnAccess on_access, OnEvent on_event) {
    const std::span<const Reference> references = trace_->references();
    const std::span<const EventLog::Entry> entries = trace_->events().entries;
    const std::span<const PageAddress> addresses = trace_->pages();
    const Position end =
        now_ + std::min<uint64_t>(count, references.size() - now_);
    while (true) {
      bool was_write = false;
      for (; next_ < entries.size() && entries[next_].at == now_ &&
             (now_ < end || at_end());
           ++next_) {
        const Event& event = entries[next_].event;
        if (event.kind == Event::Kind::kRefusedWrite) {
          was_write = true;
        } else if (event.kind == Event::Kind::kStrayAccess) {
          on_access(Access{VirtualPage{event.first}, event.process,
                           event.is_writable},
                    kNoPage);
        } else {
          FollowMoves(entries[next_]);
          on_event(event);
        }
      }
      if (now_ == end) return;
      const Position stop =
          next_ < entries.size() ? std::min(entries[next_].at, end) : end;
      trace_->InStretches(
          std::exchange(now_, stop), stop, [&](Position from, Position to) {
            for (const Reference reference :
                 references.subspan(from, to - from)) {
              const auto [page, process] =
                  moves_ == 0 ? addresses[Index(reference.page())]
                              : AddressAfterMoves(reference.page());
              on_access(Access{page, process,
                               std::exchange(was_write, false) ||
                                   reference.is_write()},
                        reference.page());
            }
          });
    }
  }

 private:
  // A page's address as of so many moves.
  struct Sighting {
    VirtualPage page{};
    size_t moves = 0;
  };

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

  PageAddress AddressAfterMoves(PageId id) {
    const auto [first_page, process] = trace_->pages()[Index(id)];
    Sighting& seen = sightings_[Index(id)];
    if (seen.moves != moves_) {
      const MovedPages& moved = moved_[process];
      seen = {moved.Has(id) ? VirtualPage{moved.PlaceOf(id)} : first_page,
              moves_};
    }
    return {seen.page, process};
  }

  const Trace* trace_;
  size_t moves_ = 0;  // So far, of those that took a page along.
  absl::flat_hash_map<ProcessId, MovedPages> moved_;
  std::vector<Sighting> sightings_;  // By PageId, once there has been a move.
  Position now_ = 0;
  size_t next_ = 0;  // Among the events.
};

}  // namespace pagesim

#endif  // PAGESIM_TRACE_TRACE_CURSOR_H_
