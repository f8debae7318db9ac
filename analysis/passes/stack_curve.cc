#include "analysis/passes/stack_curve.h"

#include <algorithm>
#include <numeric>

#include "analysis/passes/opt_distances.h"
#include "analysis/passes/recency_stack.h"
#include "base/status.h"

namespace pagesim {

StackCurve::StackCurve(const Trace& trace, uint64_t warmup,
                       bool knows_writebacks)
    : knows_writebacks_(knows_writebacks),
      warmup_(warmup),
      references_(trace.references().size() - warmup),
      dirty_from_(knows_writebacks && trace.CountWrites() > 0
                      ? trace.pages().size()
                      : 0,
                  UINT32_MAX),
      hits_(trace.pages().size() + 2),
      writebacks_(dirty_from_.size() > 0 ? hits_.size() : 0) {}

void StackCurve::Tally(Position from, std::span<const Reference> references,
                       std::span<const uint32_t> distances) {
  constexpr size_t kAhead = 24;
  const size_t last = references.size() - 1;
  if (from < warmup_) {
    warm_pages_ +=
        static_cast<size_t>(std::ranges::count(distances, kFirstUse));
  } else {
    // A first use goes to entry 0, which Finish clears.
    for (size_t i = 0; i <= last; ++i) {
      __builtin_prefetch(&hits_[distances[std::min(i + kAhead, last)] + 1U]);
      ++hits_[distances[i] + 1U];
    }
  }
  for (size_t i = 0; !writebacks_.empty() && i <= last; ++i) {
    dirty_from_.CacheAhead(references[std::min(i + kAhead, last)].page());
    Sink(references[i].page(), distances[i]);
    if (references[i].is_write()) dirty_from_[references[i].page()] = 1;
  }
}

// A page is dirty in every memory from some size up (Thompson and Smith). When
// it is found at depth d, the sizes from that one to d have written it back.
void StackCurve::Sink(PageId page, uint32_t depth) {
  if (depth == kFirstUse || dirty_from_[page] > depth) return;
  ++writebacks_[std::exchange(dirty_from_[page], depth + 1)];
  --writebacks_[depth + 1];
}

void StackCurve::SinkAll(std::span<const uint32_t> depths) {
  for (uint32_t page = 0; page < dirty_from_.size(); ++page)
    Sink(PageId{page}, depths[page]);
}

void StackCurve::EndWarmup(std::span<const uint32_t> depths) {
  SinkAll(depths);
  std::ranges::fill(writebacks_, 0);
}

void StackCurve::Finish(std::span<const uint32_t> depths) {
  SinkAll(depths);
  dirty_from_ = IdArray<PageId, uint32_t>(0);
  hits_[0] = 0;
  std::partial_sum(hits_.begin(), hits_.end(), hits_.begin());
  std::partial_sum(writebacks_.begin(), writebacks_.end(), writebacks_.begin());
}

StackCurve StackCurve::OfLru(const Trace& trace, uint64_t warmup,
                             Progress* progress) {
  RecencyStack stack(trace.pages().size());
  StackCurve curve(trace, warmup, /*knows_writebacks=*/true);
  std::vector<uint32_t> buffer(RecencyStack::kBatch);
  ProgressPart part(progress);
  const auto serve = [&](Position from, Position to) {
    for (; from < to; from += buffer.size()) {
      const size_t count = std::min(buffer.size(), to - from);
      const auto references = trace.references().subspan(from, count);
      const auto distances = std::span(buffer).first(count);
      stack.Touch(references, distances);
      curve.Tally(from, references, distances);
    }
    part.Reach(to);
  };
  const auto depths = [&] {
    return curve.writebacks_.empty() ? std::vector<uint32_t>() : stack.Depths();
  };
  trace.InStretches(0, warmup, serve);
  curve.EndWarmup(depths());
  trace.InStretches(warmup, trace.references().size(), serve);
  curve.Finish(depths());
  return curve;
}

absl::StatusOr<StackCurve> StackCurve::OfOpt(const Trace& trace,
                                             uint64_t warmup,
                                             Progress* progress) {
  PAGESIM_ASSIGN_OR_RETURN(
      const OptDistances found,
      FindOptDistances(trace.references(), trace.pages().size(), progress));
  StackCurve curve(trace, warmup, /*knows_writebacks=*/warmup == 0);
  const auto tally = [&](Position from, Position to) {
    curve.Tally(from, trace.references().subspan(from, to - from),
                std::span(found.of_reference).subspan(from, to - from));
  };
  trace.InStretches(0, warmup, tally);
  trace.InStretches(warmup, trace.references().size(), tally);
  curve.Finish(found.final_depth);
  return curve;
}

PagingCounts StackCurve::At(uint64_t frames) const {
  const uint64_t used = std::min<uint64_t>(frames, hits_.size() - 2);
  const uint64_t faults = references_ - hits_[used];
  return {.references = references_,
          .faults = faults,
          .evictions = faults - (used - std::min(used, warm_pages_)),
          .writebacks = writebacks_.empty() ? 0 : writebacks_[used]};
}

}  // namespace pagesim
