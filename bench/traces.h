// The traces that benchmarks share. Each is made when it is first asked for.

#ifndef PAGESIM_BENCH_TRACES_H_
#define PAGESIM_BENCH_TRACES_H_

#include <cstdint>
#include <memory>

#include "trace/trace.h"
#include "trace/workloads/generator.h"
#include "vm/run_config.h"

namespace pagesim {

Trace Generated(const Recipe& recipe);

// 20 million Zipf(0.9) references to the pages 1 to 1,000,000.
const Trace& ZipfTrace();

// Five million references that loop over `pages` pages. Only the last is kept.
const Trace& LoopTrace(uint64_t pages);

// That of examples/word_index, or the file that PAGESIM_BENCH_TRACE names.
const Trace& ProgramTrace();

// One run, with its set-up but not what a grid would share.
double SecondsToReplay(const Trace& input, const RunConfig& config, bool mmu);

}  // namespace pagesim

#endif  // PAGESIM_BENCH_TRACES_H_
