#ifndef PAGESIM_TRACE_TRACE_H_
#define PAGESIM_TRACE_TRACE_H_

#include <algorithm>
#include <memory>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "base/containers/large_vector.h"
#include "base/ids.h"
#include "host/mapping.h"
#include "trace/access.h"
#include "trace/event_log.h"
#include "trace/summary/packed_references.h"

namespace pagesim {

// A decoded trace. It never changes, so every run of a grid shares it.
class Trace {
 public:
  // `references` lie in `storage`, and name pages in order of first appearance.
  Trace(Mapping storage, std::span<const Reference> references,
        LargeVector<PageAddress> pages, TraceLabels labels,
        EventLog events = {})
      : storage_(std::move(storage)),
        references_(references),
        pages_(std::move(pages)),
        labels_(std::move(labels)),
        events_(std::move(events)) {}

  Trace(std::unique_ptr<PackedReferences> packed,
        LargeVector<PageAddress> pages, TraceLabels labels, EventLog events)
      : Trace({}, packed->references(), std::move(pages), std::move(labels),
              std::move(events)) {
    packed_ = std::move(packed);
  }

  // A short trace that is made in memory.
  explicit Trace(std::span<const Access> accesses, TraceLabels labels = {});

  // Only their number can be had until Unpack, if the trace was loaded with
  // ReadOptions::may_stay_packed.
  std::span<const Reference> references() const { return references_; }
  absl::Status Unpack() const {
    return packed_ ? packed_->Unpack() : absl::OkStatus();
  }
  // Null unless its file had them.
  const Summaries* summaries() const {
    return packed_ ? &packed_->summaries() : nullptr;
  }
  // By PageId, the place of the first reference to each page.
  std::vector<Position> FirstUses() const;

  // By PageId. A page that is shared has the address at which it was first
  // used, and that process is its owner.
  std::span<const PageAddress> pages() const { return pages_; }
  const TraceLabels& labels() const { return labels_; }
  const EventLog& events() const { return events_; }

  // For each reference, when its page is predicted to be used next. Empty
  // unless a column gave them.
  std::span<const double> predictions() const { return predictions_; }
  Trace WithPredictions(std::vector<double> predictions) && {
    predictions_ = std::move(predictions);
    return std::move(*this);
  }

  // Where each request to a prefix cache starts. Empty for any other trace.
  std::span<const Position> requests() const { return requests_; }
  Trace WithRequests(std::vector<Position> requests) && {
    requests_ = std::move(requests);
    return std::move(*this);
  }

  // For each reference, the one of labels().stacks that made it. Empty unless
  // the recording kept them.
  std::span<const StackId> stacks() const { return stacks_; }
  Trace WithStacks(std::vector<StackId> stacks) && {
    stacks_ = std::move(stacks);
    return std::move(*this);
  }

  void set_from_storage(bool from_storage) {
    labels_.from_storage = from_storage;
  }

  // With those that have events and no pages.
  size_t processes() const;
  // The references before the last mark of a warm-up's end that some follow.
  Position marked_warmup() const;
  // In so many frames, no page is ever evicted.
  size_t most_live_pages() const {
    return events_.empty() ? pages_.size() : events_.most_live_pages;
  }

  // TraceCursor also follows a page that has moved, or is shared.
  Access AccessAt(Position at) const {
    const PageAddress& address = pages_[Index(references_[at].page())];
    return {address.page, address.process, references_[at].is_write()};
  }

  // As the trace gave it, with a number in decimal.
  std::string NameOf(PageId page) const {
    const uint64_t number = Number(pages_[Index(page)].page);
    return labels_.page_names.empty() ? std::to_string(number)
                                      : labels_.page_names[number];
  }

  uint64_t CountWrites() const {
    uint64_t writes = 0;
    InStretches(0, references_.size(), [&](Position from, Position to) {
      for (; from < to; ++from)
        writes += references_[from].is_write() ? 1U : 0U;
    });
    return writes;
  }

  // Calls `visit(from, to)` on consecutive stretches of [begin, end). Reading a
  // trace this way keeps resident memory small however long it is.
  template <typename Visit>
  void InStretches(Position begin, Position end, Visit visit) const {
    constexpr size_t kStretch = size_t{1} << 20;
    constexpr size_t kKept = 16 * kStretch;
    for (; begin < end; begin += kStretch) {
      const Position stop = std::min(begin + kStretch, end);
      visit(begin, stop);
      if (begin / kKept != stop / kKept) ReleaseMemory();
    }
  }
  void ReleaseMemory() const {
    packed_ ? packed_->ReleaseMemory() : storage_.ReleaseMemory();
  }

 private:
  // One of these three holds the references.
  Mapping storage_;
  std::vector<Reference> own_references_;
  std::unique_ptr<PackedReferences> packed_;
  std::span<const Reference> references_;
  LargeVector<PageAddress> pages_;
  TraceLabels labels_;
  EventLog events_;
  std::vector<double> predictions_;
  std::vector<Position> requests_;
  std::vector<StackId> stacks_;
};

}  // namespace pagesim

#endif  // PAGESIM_TRACE_TRACE_H_
