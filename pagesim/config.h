// What both forms of the library take and give. Everything in pagesim::v1 is
// promised: a later release only adds to it, and to the ends of its structures.

#ifndef PAGESIM_PAGESIM_CONFIG_H_
#define PAGESIM_PAGESIM_CONFIG_H_

#include <cstdint>
#include <string>

namespace pagesim::v1 {

// What a lookahead counts. See docs/lookahead.md.
enum class LookaheadModel : uint8_t { kStrong, kWeak, kNatural, kResource };

// Each member is the flag of `pagesim run` that has its name.
struct Config {
  // A built-in one, with any parameters: "clock:bits=2".
  std::string policy = "lru";
  uint64_t frames = 0;  // It must be given.
  uint64_t lookahead = 0;
  LookaheadModel lookahead_model = LookaheadModel::kStrong;
  uint64_t seed = 1;
};

// Each member is the result key of `pagesim run` that has its name.
struct Counts {
  uint64_t references = 0;
  uint64_t hits = 0;
  uint64_t faults = 0;
  uint64_t prefetches = 0;
  uint64_t loads = 0;
  uint64_t evictions = 0;
  uint64_t writebacks = 0;
  // These are 0 without an MMU.
  uint64_t tlb_hits = 0;
  uint64_t tlb_misses = 0;

  friend bool operator==(const Counts&, const Counts&) = default;
};

}  // namespace pagesim::v1

#endif  // PAGESIM_PAGESIM_CONFIG_H_
