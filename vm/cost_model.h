#ifndef PAGESIM_VM_COST_MODEL_H_
#define PAGESIM_VM_COST_MODEL_H_

#include <cstdint>

#include "vm/machine_config.h"

namespace pagesim {

// A signed number converts in one instruction.
inline double CostOf(uint64_t events, double each) {
  return static_cast<double>(static_cast<int64_t>(events)) * each;
}

// The time spent on references themselves: translation, and the access.
inline double BusyNanoseconds(const MachineConfig& config, uint64_t references,
                              const MmuCounts& counts) {
  const Latencies& latency = config.latencies;
  return CostOf(references, latency.tlb + latency.memory) +
         CostOf(config.tlb2 ? counts.tlb2_hits + counts.tlb_misses : 0,
                latency.tlb2) +
         CostOf(counts.walk_reads, latency.memory);
}

// The time spent waiting for pages, if nothing overlaps. Otherwise it takes the
// BackingStore to tell.
inline double SerialStallNanoseconds(const Latencies& latency,
                                     uint64_t writebacks,
                                     const MachineCounts& counts) {
  return CostOf(counts.zero_fills + counts.copies, latency.zero_fill) +
         CostOf(counts.swap_ins + counts.file_reads, latency.swap_in) +
         CostOf(writebacks, latency.write_back);
}

}  // namespace pagesim

#endif  // PAGESIM_VM_COST_MODEL_H_
