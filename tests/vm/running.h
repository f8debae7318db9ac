// Runs the whole simulation on short sequences.

#ifndef PAGESIM_TESTS_VM_RUNNING_H_
#define PAGESIM_TESTS_VM_RUNNING_H_

#include <vector>

#include "tests/replacement/harness.h"
#include "vm/replay.h"

namespace pagesim {

inline RunCounts Simulate(const Sequence& sequence,
                          const std::vector<PageAddress>& pages,
                          const RunConfig& config,
                          const SimulationOptions& options,
                          uint64_t page_size = 4096) {
  SharedReferences shared(sequence, pages, page_size);
  PAGESIM_CHECK(shared.Prepare(config).ok());
  Simulation simulation = Simulation::Make(shared, config, options).value();
  simulation.ServeUntil(sequence.size());
  return simulation.Finish().value();
}

// Page i has the number i * stride.
inline RunCounts Simulate(const Sequence& sequence, const RunConfig& config,
                          const MachineConfig& machine, uint64_t stride = 1) {
  return Simulate(sequence, NumberedPages(PagesOf(sequence), stride), config,
                  {machine});
}

inline RunCounts RunOn(const Trace& trace, const RunConfig& config,
                       const SimulationOptions& options) {
  SharedReferences shared(trace);
  PAGESIM_CHECK(shared.Prepare(config).ok());
  return Replay(trace, shared, config, {options}).value();
}

inline MachineConfig WithTlb(TlbConfig tlb) {
  MachineConfig config;
  config.tlb = tlb;
  return config;
}

}  // namespace pagesim

#endif  // PAGESIM_TESTS_VM_RUNNING_H_
