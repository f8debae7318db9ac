#ifndef PAGESIM_VM_MACHINE_H_
#define PAGESIM_VM_MACHINE_H_

#include <cstdint>
#include <optional>
#include <utility>

#include "mmu/mmu.h"
#include "vm/backing_store.h"
#include "vm/cost_model.h"
#include "vm/machine_config.h"

namespace pagesim {

// The hardware that all processes share: the MMU, the backing store and the
// time that they take.
class Machine {
 public:
  // `overlaps_io` says whether transfers run beside the program, and
  // `reads_first_loads` whether a page's first load is one of them.
  Machine(const MachineConfig& config, const Mmu::Setup& setup,
          bool overlaps_io, bool reads_first_loads = false);

  const MachineConfig& config() const { return config_; }
  Mmu& mmu() { return mmu_; }
  const Mmu& mmu() const { return mmu_; }
  // Null if nothing overlaps, as the time then follows from the counts.
  BackingStore* store() { return store_ ? &*store_ : nullptr; }

  bool reads_first_loads() const { return reads_first_loads_; }

  // Tells the store that so many more references have been made, with all the
  // translations since the last call.
  void PassTime(uint64_t references) {
    references_ += references;
    const double busy = BusyNanoseconds(config_, references_, mmu_.counts());
    store_->Pass(busy - std::exchange(busy_, busy));
  }

  // These are since the last ResetCounts.
  MmuCounts counts() const { return mmu_.counts() - at_reset_; }
  double StallNanoseconds(uint64_t writebacks,
                          const MachineCounts& counts) const;
  void ResetCounts();

 private:
  MachineConfig config_;
  Mmu mmu_;
  bool reads_first_loads_;
  std::optional<BackingStore> store_;
  // What the store has been told of.
  uint64_t references_ = 0;
  double busy_ = 0;
  MmuCounts at_reset_;
};

}  // namespace pagesim

#endif  // PAGESIM_VM_MACHINE_H_
