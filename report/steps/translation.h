// How one address becomes a physical one.

#ifndef PAGESIM_REPORT_STEPS_TRANSLATION_H_
#define PAGESIM_REPORT_STEPS_TRANSLATION_H_

#include <cstdint>
#include <optional>
#include <vector>

#include "base/ids.h"
#include "vm/machine.h"

namespace pagesim {

struct Translation {
  enum class Tlb : uint8_t { kNone, kHit, kSecondLevelHit, kMiss };
  enum class Entry : uint8_t {
    kCached,  // The walk cache spared the read.
    kPresent,
    kAbsent,   // The walk stopped here, with a fault.
    kCreated,  // In a table that the fault handler then made.
  };
  struct Level {
    uint32_t index;
    Entry entry;
  };

  VirtualPage page{};
  std::optional<uint64_t> offset;  // A native trace keeps none.
  Tlb tlb = Tlb::kNone;
  std::vector<Level> walk;  // From the root. Empty after a hit in a TLB.
  FrameId frame{};
};

// Made before a reference is served, and asked after it.
class TranslationProbe {
 public:
  // `machine` is null with the MMU off.
  TranslationProbe(const Machine* machine, PageAddress address);

  Translation Finish(bool faulted, FrameId frame,
                     std::optional<uint64_t> offset) const;

 private:
  const Machine* machine_;
  PageAddress address_;
  MmuCounts before_;
  unsigned tables_ = 0;  // That exist on the way to the page.
};

}  // namespace pagesim

#endif  // PAGESIM_REPORT_STEPS_TRANSLATION_H_
