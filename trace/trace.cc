#include "trace/trace.h"

#include "absl/container/flat_hash_map.h"
#include "base/next_uses.h"

namespace pagesim {

Trace::Trace(std::span<const Access> accesses, TraceLabels labels)
    : labels_(std::move(labels)) {
  absl::flat_hash_map<PageAddress, PageId> ids;
  own_references_.reserve(accesses.size());
  for (const Access& access : accesses) {
    const auto [entry, is_new] = ids.try_emplace(
        {access.page, access.process}, static_cast<PageId>(ids.size()));
    if (is_new) pages_.push_back({access.page, access.process});
    own_references_.emplace_back(entry->second, access.is_write);
  }
  references_ = own_references_;
}

std::vector<Position> Trace::FirstUses() const {
  if (packed_) return packed_->first_uses();
  std::vector<Position> firsts;
  InStretches(0, references_.size(), [&](Position from, Position to) {
    AddFirstUses(references_.subspan(from, to - from), from, firsts);
  });
  return firsts;
}

size_t Trace::processes() const {
  size_t processes = ProcessesOf(pages_);
  for (const EventLog::Entry& entry : events_.entries) {
    processes = std::max(processes, Index(entry.event.process) + 1);
    if (entry.event.kind == Event::Kind::kFork)
      processes = std::max(processes, Index(entry.event.child()) + 1);
  }
  for (const Route& route : events_.routes)
    processes = std::max(processes, Index(route.address.process) + 1);
  return processes;
}

Position Trace::marked_warmup() const {
  Position warmup = 0;
  for (const EventLog::Entry& entry : events_.entries) {
    if (entry.event.kind == Event::Kind::kEndWarmup &&
        entry.at < references_.size())
      warmup = entry.at;
  }
  return warmup;
}

}  // namespace pagesim
