#include "trace/native/log_check.h"

#include <algorithm>
#include <vector>

#include "base/status.h"

namespace pagesim::native {
namespace {

bool IsKnown(ProcessId process, FileId file, const TraceLabels& labels) {
  return Index(process) < std::max<size_t>(labels.process_names.size(), 1) &&
         Index(file) <= std::min(labels.file_names.size(), Access::kMostFiles);
}

bool IsWellFormed(const Event& event, const TraceLabels& labels) {
  using enum Event::Kind;
  const bool needs_file = event.kind == kUncache || event.kind == kDelete ||
                          event.kind == kTmpfs || event.kind == kWillRead ||
                          event.kind == kAdvise;
  const bool may_have_file = needs_file || event.kind == kMap ||
                             event.kind == kSync || event.kind == kPunch;
  return event.kind <= kAdvise &&
         (event.kind != kAdvise ||
          event.to <= Index(Event::Advice::kSequential)) &&
         event.backing <= Backing::kPrivateFile &&
         IsKnown(event.process, event.file, labels) &&
         (event.file == kNoFile ? !needs_file : may_have_file) &&
         event.first <= event.last &&
         (event.kind != kMove ||
          event.last - event.first <= UINT64_MAX - event.to) &&
         (event.kind != kFork || event.to < labels.process_names.size());
}

absl::Status CheckRoutes(const EventLog& log, const TraceLabels& labels) {
  const uint64_t largest =
      labels.from_addresses ? UINT64_MAX / labels.page_size : UINT64_MAX;
  size_t pages = 0;
  for (const auto& [address, page, overwrites, region] : log.routes) {
    if (Index(page) == pages) ++pages;
    if (Index(page) >= pages ||
        !IsKnown(address.process, address.file, labels) ||
        !IsKnown(address.process, region.file, labels) ||
        Number(address.page) > largest ||
        (!address.is_mapped() &&
         Number(address.page) >= Access::kMostFilePages))
      return Error("a route to page id ", Index(page), " is out of range");
  }
  if (pages != log.backings.size() ||
      std::ranges::max(log.backings) > Backing::kCopy)
    return Error("the routes and the backings do not fit the pages");
  return absl::OkStatus();
}

absl::Status CheckChanges(const EventLog& log, const Uses& uses) {
  const auto [references, first_uses] = uses;
  using enum EventLog::RouteChange::Kind;
  uint64_t now = 0;
  for (const auto& [at, route, kind] : log.changes) {
    if (at < now || Index(route) >= log.routes.size() || kind > kUnpin ||
        (kind == kTurn &&
         (at >= references.size() ||
          (first_uses == nullptr &&
           log.routes[Index(route)].page != references[at].page()))))
      return Error("a change of route before reference ", at + 1,
                   " is out of range");
    now = at;
  }
  return absl::OkStatus();
}

// Follows which pages are alive.
class Census {
 public:
  Census(const Uses& uses, size_t pages, absl::FunctionRef<void()> on_progress)
      : references_(uses.references),
        first_uses_(uses.first_uses),
        on_progress_(on_progress),
        is_alive_(pages) {}

  Position now() const { return now_; }
  size_t most_living() const { return most_living_; }
  bool IsAlive(PageId page) const {
    return Index(page) < is_alive_.size() && is_alive_[Index(page)] != 0;
  }

  absl::Status PassUntil(Position end) {
    constexpr size_t kStretch = size_t{1} << 24;
    if (first_uses_ != nullptr) {
      while (begun_ < first_uses_->size() && (*first_uses_)[begun_] < end)
        PAGESIM_RETURN_IF_ERROR(Begin(static_cast<PageId>(begun_)));
      now_ = end;
    }
    while (now_ < end) {
      const Position stop = std::min(end, (now_ / kStretch + 1) * kStretch);
      Position at = now_;
      while (at < stop && is_alive_[Index(references_[at].page())] != 0) ++at;
      now_ = at;
      if (at < stop) PAGESIM_RETURN_IF_ERROR(Begin(references_[now_++].page()));
      if (now_ % kStretch == 0) on_progress_();
    }
    return absl::OkStatus();
  }

  void Free(PageId page) {
    is_alive_[Index(page)] = 0;
    --living_;
  }

 private:
  absl::Status Begin(PageId page) {
    if (Index(page) != begun_++)
      return Error("reference ", now_, " uses page id ", Index(page),
                   ", which has been freed");
    is_alive_[Index(page)] = 1;
    most_living_ = std::max(most_living_, ++living_);
    return absl::OkStatus();
  }

  std::span<const Reference> references_;
  const std::vector<Position>* first_uses_;
  absl::FunctionRef<void()> on_progress_;
  std::vector<uint8_t> is_alive_;  // By PageId.
  Position now_ = 0;
  size_t begun_ = 0;
  size_t living_ = 0;
  size_t most_living_ = 0;
};

}  // namespace

absl::Status CheckAndComplete(EventLog& log, const Uses& uses,
                              const TraceLabels& labels,
                              absl::FunctionRef<void()> on_progress) {
  PAGESIM_RETURN_IF_ERROR(CheckRoutes(log, labels));
  PAGESIM_RETURN_IF_ERROR(CheckChanges(log, uses));
  if (log.empty() || log.entries[0].at > 0 || log.entries[0].event.is_finding())
    return Error("no event comes before the first access");
  Census census(uses, log.backings.size(), on_progress);
  for (const EventLog::Entry& entry : log.entries) {
    const auto out_of_range = [&] {
      return Error("event ", &entry - log.entries.data() + 1,
                   " is out of range");
    };
    if (!IsWellFormed(entry.event, labels) || entry.at < census.now())
      return out_of_range();
    PAGESIM_RETURN_IF_ERROR(census.PassUntil(entry.at));
    for (const PageId page : log.PagesOf(entry)) {
      if (!census.IsAlive(page)) return out_of_range();
      if (entry.event.frees_its_pages()) census.Free(page);
    }
  }
  PAGESIM_RETURN_IF_ERROR(census.PassUntil(uses.references.size()));
  log.most_live_pages = census.most_living();
  return absl::OkStatus();
}

}  // namespace pagesim::native
