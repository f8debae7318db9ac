#ifndef PAGESIM_TRACE_TRACE_CURSOR_H_
#define PAGESIM_TRACE_TRACE_CURSOR_H_

#include <algorithm>
#include <span>
#include <utility>
#include <vector>

#include "trace/trace.h"

namespace pagesim {

// Makes a stream of a trace again: its events, and its accesses as the program
// made them, violations included.
class TraceCursor {
 public:
  explicit TraceCursor(const Trace& trace) : trace_(&trace) {
    if (!trace.events().empty())
      addresses_.assign(trace.pages().begin(), trace.pages().end());
  }

  Position position() const { return now_; }
  bool at_end() const { return now_ == trace_->references().size(); }

  // Passes on up to `count` references and the events before each. The events
  // that end the trace come with its last reference. `on_access` also takes the
  // page, which is kNoPage for a stray access.
  template <typename OnAccess, typename OnEvent>
  void Advance(uint64_t count, OnAccess on_access, OnEvent on_event) {
    const std::span<const Reference> references = trace_->references();
    const std::span<const EventLog::Entry> entries = trace_->events().entries;
    const std::span<const PageAddress> addresses =
        entries.empty() ? trace_->pages() : addresses_;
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
          FollowMove(entries[next_]);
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
              const auto [page, process] = addresses[Index(reference.page())];
              on_access(Access{page, process,
                               std::exchange(was_write, false) ||
                                   reference.is_write()},
                        reference.page());
            }
          });
    }
  }

 private:
  void FollowMove(const EventLog::Entry& entry) {
    if (entry.event.kind != Event::Kind::kMove) return;
    for (const PageId id : trace_->events().PagesOf(entry)) {
      VirtualPage& page = addresses_[Index(id)].page;
      page = VirtualPage{entry.event.MovedPage(Number(page))};
    }
  }

  const Trace* trace_;
  std::vector<PageAddress> addresses_;  // By PageId, if there are events.
  Position now_ = 0;
  size_t next_ = 0;  // Among the events.
};

}  // namespace pagesim

#endif  // PAGESIM_TRACE_TRACE_CURSOR_H_
