#include "vm/machine.h"

namespace pagesim {

Machine::Machine(const MachineConfig& config, const Mmu::Setup& setup,
                 bool overlaps_io, bool reads_first_loads)
    : config_(config),
      mmu_(config, setup),
      reads_first_loads_(reads_first_loads) {
  if (reads_first_loads) config_.latencies.zero_fill = config.latencies.swap_in;
  if (overlaps_io) store_.emplace(config, setup.frames);
}

double Machine::StallNanoseconds(uint64_t writebacks,
                                 const MachineCounts& counts) const {
  return store_ ? store_->stall()
                : SerialStallNanoseconds(config_.latencies, writebacks, counts);
}

void Machine::ResetCounts() {
  at_reset_ = mmu_.counts();
  if (store_) store_->ResetStall();
}

}  // namespace pagesim
