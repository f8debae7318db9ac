#include "trace/native/events.h"

#include <algorithm>
#include <array>
#include <utility>
#include <vector>

#include "base/bytes.h"
#include "base/status.h"
#include "trace/native/layout.h"
#include "trace/spaces/address_spaces.h"

namespace pagesim {
namespace {

using native::StoredEvent;

size_t CountOf(const StoredEvents& stored) {
  return stored.events.size() / sizeof(StoredEvent);
}

StoredEvent EventAt(const StoredEvents& stored, size_t index) {
  return LoadBytes<StoredEvent>(&stored.events[index * sizeof(StoredEvent)]);
}

bool IsValid(const StoredEvent& event, const StoredEvents& stored) {
  return event.at <= stored.references && event.process < stored.processes &&
         event.kind <= Index(Event::Kind::kRefusedWrite) &&
         event.backing <= Index(Backing::kPrivateFile) &&
         event.is_writable <= 1 && event.reserved == 0 &&
         event.first <= event.last &&
         event.last - event.first <= UINT64_MAX - event.to;
}

// Only the first reference to each page need go through the address spaces.
class ReferenceChecker {
 public:
  ReferenceChecker(std::span<const Reference> references,
                   std::span<const PageAddress> pages,
                   absl::FunctionRef<void()> on_progress)
      : references_(references),
        pages_(pages),
        on_progress_(on_progress),
        is_alive_(pages.size()) {}

  Position position() const { return now_; }

  absl::Status CheckUntil(Position end) {
    constexpr size_t kStretch = size_t{1} << 24;
    while (now_ < end) {
      const Position stop = std::min(end, (now_ / kStretch + 1) * kStretch);
      Position at = now_;
      while (at < stop && is_alive_[Index(references_[at].page())] != 0) ++at;
      spaces_.Skip(at - std::exchange(now_, at));
      if (at < stop)
        PAGESIM_RETURN_IF_ERROR(BringToLife(references_[now_++].page()));
      if (now_ % kStretch == 0) on_progress_();
    }
    return absl::OkStatus();
  }

  absl::Status Apply(const Event& event) {
    const EventLog& log = spaces_.log();
    const size_t known = log.entries.size();
    PAGESIM_RETURN_IF_ERROR(spaces_.Apply(event));
    for (const EventLog::Entry& entry : std::span(log.entries).subspan(known)) {
      for (const PageId page : log.FreedBy(entry)) is_alive_[Index(page)] = 0;
    }
    return absl::OkStatus();
  }

  EventLog TakeLog() { return std::move(spaces_.log()); }

 private:
  absl::Status BringToLife(PageId page) {
    const Access access = {pages_[Index(page)].page,
                           pages_[Index(page)].process};
    std::array<Reference, 2> reached{};
    PAGESIM_ASSIGN_OR_RETURN(const size_t count,
                             spaces_.Translate({&access, 1}, reached.data()));
    if (count == 0 || reached[0].page() != page)
      return Error("by the events, reference ", now_, " cannot reach page id ",
                   Index(page));
    is_alive_[Index(page)] = 1;
    return absl::OkStatus();
  }

  std::span<const Reference> references_;
  std::span<const PageAddress> pages_;
  absl::FunctionRef<void()> on_progress_;
  std::vector<uint8_t> is_alive_;  // By PageId.
  AddressSpaces spaces_;
  Position now_ = 0;
};

}  // namespace

std::string EncodeEvents(const EventLog& log) {
  std::string bytes;
  for (const EventLog::Entry& entry : log.entries) {
    const Event& event = entry.event;
    AppendBytes(
        bytes,
        StoredEvent{.at = entry.at,
                    .first = event.first,
                    .last = event.last,
                    .to = event.to,
                    .process = static_cast<uint32_t>(event.process),
                    .kind = static_cast<uint8_t>(event.kind),
                    .backing = static_cast<uint8_t>(event.backing),
                    .is_writable = static_cast<uint8_t>(event.is_writable),
                    .reserved = 0});
  }
  return bytes;
}

size_t ReferencesWithin(const StoredEvents& stored, uint64_t limit) {
  for (size_t index = 0; index < CountOf(stored); ++index) {
    const StoredEvent event = EventAt(stored, index);
    if (event.kind == Index(Event::Kind::kStrayAccess) && event.at < limit)
      --limit;
  }
  return std::min<uint64_t>(limit, stored.references);
}

absl::StatusOr<EventLog> DecodeEvents(const StoredEvents& stored,
                                      uint64_t limit,
                                      std::span<const Reference> references,
                                      std::span<const PageAddress> pages,
                                      absl::FunctionRef<void()> on_progress) {
  ReferenceChecker checker(references, pages, on_progress);
  for (size_t index = 0; index < CountOf(stored); ++index) {
    const StoredEvent event = EventAt(stored, index);
    if (!IsValid(event, stored) || event.at < checker.position() ||
        (index == 0 && event.kind >= Index(Event::Kind::kStrayAccess)))
      return Error("event ", index + 1, " is out of range");
    if (event.at >= limit || event.at > references.size()) break;
    const auto kind = static_cast<Event::Kind>(event.kind);
    if (kind == Event::Kind::kStrayAccess) --limit;
    PAGESIM_RETURN_IF_ERROR(checker.CheckUntil(event.at));
    PAGESIM_RETURN_IF_ERROR(checker.Apply(
        {.kind = kind,
         .process = ProcessId{event.process},
         .first = event.first,
         .last = event.last,
         .page_shift =
             kind < Event::Kind::kStrayAccess ? stored.page_shift : uint8_t{0},
         .is_writable = event.is_writable != 0,
         .backing = static_cast<Backing>(event.backing),
         .to = event.to}));
  }
  PAGESIM_RETURN_IF_ERROR(checker.CheckUntil(references.size()));
  return checker.TakeLog();
}

}  // namespace pagesim
