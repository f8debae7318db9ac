#include "analysis/stack_curve.h"

#include <algorithm>
#include <numeric>

#include "analysis/opt_distances.h"
#include "analysis/recency_stack.h"
#include "base/status.h"

namespace pagesim {

StackCurve::StackCurve(const Trace& trace, uint64_t warmup)
    : warmup_(warmup),
      references_(trace.references().size() - warmup),
      hits_(trace.pages().size() + 2),
      writebacks_(hits_.size()) {}

// A page is dirty in every memory from some size up (Thompson and Smith). When
// it is found at distance d, the sizes from that one to d have written it back.
// Both tables hold differences until the end.
template <typename Distance, typename Depth>
void StackCurve::Tally(const Trace& trace, Progress* progress,
                       Distance distance_at, Depth depth) {
  const std::span<const Reference> references = trace.references();
  const bool has_writes = knows_writebacks() && trace.CountWrites() > 0;
  IdArray<PageId, uint32_t> dirty_from(has_writes ? trace.pages().size() : 0,
                                       UINT32_MAX);
  const auto sink_to = [&](PageId page, uint32_t distance) {
    if (!has_writes || dirty_from[page] > distance) return;
    ++writebacks_[std::exchange(dirty_from[page], distance + 1)];
    --writebacks_[distance + 1];
  };
  trace.InStretches(0, references.size(), [&](Position from, Position to) {
    for (Position at = from; at < to; ++at) {
      const uint32_t distance = distance_at(at);
      if (distance != kFirstUse) {
        hits_[distance + 1] += at >= warmup_ ? 1 : 0;
        sink_to(references[at].page(), distance);
      } else if (at < warmup_) {
        ++warm_pages_;
      }
      if (has_writes && references[at].is_write())
        dirty_from[references[at].page()] = 1;
    }
    if (progress != nullptr) progress->done += to - from;
  });
  for (uint32_t page = 0; page < dirty_from.size(); ++page)
    sink_to(PageId{page}, depth(PageId{page}));
  std::partial_sum(hits_.begin(), hits_.end(), hits_.begin());
  std::partial_sum(writebacks_.begin(), writebacks_.end(), writebacks_.begin());
}

StackCurve StackCurve::OfLru(const Trace& trace, uint64_t warmup,
                             Progress* progress) {
  static_assert(RecencyStack::kNew == kFirstUse);
  const std::span<const Reference> references = trace.references();
  RecencyStack stack(trace.pages().size());
  StackCurve curve(trace, warmup);
  const auto distance = [&](Position at) {
    stack.CacheAhead(
        references[std::min(at + 16, references.size() - 1)].page());
    return stack.Touch(references[at].page());
  };
  curve.Tally(trace, progress, distance,
              [&](PageId page) { return stack.Depth(page); });
  return curve;
}

absl::StatusOr<StackCurve> StackCurve::OfOpt(const Trace& trace,
                                             uint64_t warmup,
                                             Progress* progress) {
  PAGESIM_ASSIGN_OR_RETURN(
      const OptDistances found,
      FindOptDistances(trace.references(), trace.pages().size()));
  StackCurve curve(trace, warmup);
  curve.Tally(
      trace, progress, [&](Position at) { return found.of_reference[at]; },
      [&](PageId page) { return found.final_depth[Index(page)]; });
  return curve;
}

PagingCounts StackCurve::At(uint64_t frames) const {
  const uint64_t used = std::min<uint64_t>(frames, hits_.size() - 2);
  const uint64_t faults = references_ - hits_[used];
  return {.references = references_,
          .faults = faults,
          .evictions = faults - (used - std::min(used, warm_pages_)),
          .writebacks = writebacks_[used]};
}

}  // namespace pagesim
