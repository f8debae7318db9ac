// FIFO at several sizes, in one pass over the trace.
//
// FIFO needs no queue. With k frames, a page is evicted by the kth load after
// its own, whatever else happens. So each page keeps the number of loads at
// which it *expires*, and a reference faults if that number has been reached.
// Each size is one lane of a vector, and nothing branches.

#ifndef PAGESIM_ANALYSIS_PASSES_FIFO_PASS_H_
#define PAGESIM_ANALYSIS_PASSES_FIFO_PASS_H_

#include <cstdint>
#include <span>
#include <vector>

#include "base/progress.h"
#include "replacement/memory/counts.h"
#include "trace/trace.h"

namespace pagesim {

// How many sizes one pass takes on a trace of so many pages. It needs four
// bytes a page for each.
size_t MostFifoSizes(size_t pages);

// What replays with each of `sizes` frames would count.
std::vector<PagingCounts> CountFifo(const Trace& trace,
                                    std::span<const uint64_t> sizes,
                                    uint64_t warmup, Progress* progress);

}  // namespace pagesim

#endif  // PAGESIM_ANALYSIS_PASSES_FIFO_PASS_H_
