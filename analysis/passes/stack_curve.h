// LRU and OPT are *stack* policies (Mattson et al.): what k frames hold, k+1
// hold too. So each reference has a distance, and hits just if there are more
// frames than that. One pass gives the counts at every size.

#ifndef PAGESIM_ANALYSIS_PASSES_STACK_CURVE_H_
#define PAGESIM_ANALYSIS_PASSES_STACK_CURVE_H_

#include <cstdint>
#include <span>
#include <vector>

#include "absl/status/statusor.h"
#include "base/containers/id_array.h"
#include "base/progress.h"
#include "replacement/memory/counts.h"
#include "trace/trace.h"

namespace pagesim {

class StackCurve {
 public:
  static StackCurve OfLru(const Trace& trace, uint64_t warmup,
                          Progress* progress);
  static absl::StatusOr<StackCurve> OfOpt(const Trace& trace, uint64_t warmup,
                                          Progress* progress);

  // What a replay with so many frames would count.
  PagingCounts At(uint64_t frames) const;

  // For OPT, nothing tells on which side of a warm-up's end a page was evicted.
  bool knows_writebacks() const { return knows_writebacks_; }

 private:
  StackCurve(const Trace& trace, uint64_t warmup, bool knows_writebacks);

  // These take the trace in order. Tally takes a stretch that starts at `from`
  // and lies on one side of the warm-up's end. The others take each page's
  // depth in the stack.
  void Tally(Position from, std::span<const Reference> references,
             std::span<const uint32_t> distances);
  void EndWarmup(std::span<const uint32_t> depths);
  void Finish(std::span<const uint32_t> depths);

  void Sink(PageId page, uint32_t depth);
  void SinkAll(std::span<const uint32_t> depths);

  bool knows_writebacks_;
  uint64_t warmup_;
  uint64_t references_;
  uint64_t warm_pages_ = 0;
  // The least size at which each page is dirty. Empty if nothing is written.
  IdArray<PageId, uint32_t> dirty_from_;
  // By frames, from 0 to one more than the pages. Until Finish, each entry
  // holds its difference from the one before.
  LargeVector<uint64_t> hits_;
  LargeVector<uint64_t> writebacks_;
};

}  // namespace pagesim

#endif  // PAGESIM_ANALYSIS_PASSES_STACK_CURVE_H_
