#include "analysis/profile.h"

#include <algorithm>

#include "analysis/passes/stack_curve.h"
#include "base/status.h"
#include "prefetch/prefetch_queue.h"

namespace pagesim {
namespace {

// The index of the item of rank `rank`, from 0, in a histogram. It leaves in
// `rank` the item's rank within that bucket.
size_t BucketOfRank(std::span<const uint64_t> histogram, uint64_t& rank) {
  size_t bucket = 0;
  for (; rank >= histogram[bucket]; ++bucket) rank -= histogram[bucket];
  return bucket;
}

// Spans may all differ, so they are counted in coarse buckets, and exactly in
// only one. If the median is not in the first, a second pass counts its own.
absl::StatusOr<WindowSpans> SpansOf(const Trace& trace, uint64_t lookahead,
                                    Progress* progress) {
  if (lookahead == 0) return WindowSpans{0, 1, 1};
  constexpr size_t kBucket = size_t{1} << 16;
  const size_t length = trace.references().size();
  for (size_t exact_bucket = 0;;) {
    PrefetchQueue queue(trace.references(), trace.pages().size(), {lookahead});
    std::vector<uint64_t> coarse(length / kBucket + 1);
    std::vector<uint64_t> exact(kBucket);
    size_t longest = 0;
    trace.InStretches(0, length, [&](Position from, Position to) {
      for (Position now = from; now < to; ++now) {
        queue.SlideTo(now, [](PageId /*page*/) {});
        const size_t span = queue.end() - now;
        longest = std::max(longest, span);
        ++coarse[span / kBucket];
        if (span / kBucket == exact_bucket) ++exact[span % kBucket];
      }
      if (progress != nullptr && exact_bucket == 0) progress->done += to - from;
    });
    if (queue.overflowed()) return Error(PrefetchQueue::kOverflowMessage);
    uint64_t rank = (length - 1) / 2;
    const size_t bucket = BucketOfRank(coarse, rank);
    if (bucket == exact_bucket)
      return WindowSpans{lookahead,
                         bucket * kBucket + BucketOfRank(exact, rank), longest};
    exact_bucket = bucket;
  }
}

}  // namespace

uint64_t Profile::ReusePercentile(uint64_t percent) const {
  uint64_t rank = (reuses() * percent + 99) / 100 - 1;
  return BucketOfRank(reuse_distances, rank);
}

absl::StatusOr<Profile> ProfileOf(const Trace& trace,
                                  std::vector<uint64_t> lookaheads,
                                  std::vector<uint64_t> frames,
                                  Progress* progress) {
  Profile profile;
  profile.references = trace.references().size();
  profile.writes = trace.CountWrites();
  profile.pages = trace.pages().size();
  profile.processes = trace.processes();
  profile.filter = trace.labels().filter;
  for (const EventLog::Entry& entry : trace.events().entries) {
    profile.violations += entry.event.is_violation() ? 1U : 0U;
    profile.events += entry.event.is_finding() ? 0U : 1U;
  }
  profile.most_live_pages = trace.most_live_pages();
  profile.page_size = trace.labels().page_size;
  if (lookaheads.empty()) {
    for (uint64_t size = 1; size <= 512 && (size == 1 || size < profile.pages);
         size *= 8)
      lookaheads.push_back(size);
  }
  if (frames.empty()) {
    for (uint64_t size = 16; size < profile.pages; size *= 16)
      frames.push_back(size);
  }
  if (progress != nullptr)
    progress->total =
        profile.references * (lookaheads.size() + frames.size() + 1);
  const StackCurve lru = StackCurve::OfLru(trace, 0, progress);
  for (size_t distance = 0; distance < profile.pages; ++distance)
    profile.reuse_distances.push_back(lru.At(distance + 1).hits() -
                                      lru.At(distance).hits());
  for (const uint64_t lookahead : lookaheads) {
    PAGESIM_ASSIGN_OR_RETURN(const WindowSpans spans,
                             SpansOf(trace, lookahead, progress));
    profile.windows.push_back(spans);
  }
  for (const uint64_t size : frames) {
    profile.phases.push_back(Phases::Of(trace, size));
    if (progress != nullptr) progress->done += profile.references;
  }
  return profile;
}

}  // namespace pagesim
