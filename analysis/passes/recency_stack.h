// LRU's stack, at O(log pages) a reference.
//
// Each reference takes the next slot in a row, and leaves a hole in the slot
// that its page had before. So a page's depth in the stack is the number of
// later slots that are not holes:
//
//     slots    [ a  .  c  .  .  d  b ]        the depth of c is 4 - 2 = 2
//
// Holes are bits. A tree of counters, sixteen to a node, sums them: each
// counter holds the holes under the siblings to its right. A depth then takes
// one read at each level, and a new hole one addition of vectors. When the
// slots run out, the pages move up to close the holes.

#ifndef PAGESIM_ANALYSIS_PASSES_RECENCY_STACK_H_
#define PAGESIM_ANALYSIS_PASSES_RECENCY_STACK_H_

#include <cstdint>
#include <span>
#include <vector>

#include "base/containers/id_array.h"
#include "base/containers/large_vector.h"
#include "base/ids.h"

namespace pagesim {

// The distance of a page's first reference.
inline constexpr uint32_t kFirstUse = UINT32_MAX;

class RecencyStack {
 public:
  // Each processor's version of the loop works on this.
  struct State {
    IdArray<PageId, uint32_t> slot_of;
    LargeVector<uint64_t> holes;
    std::vector<LargeVector<uint32_t>> levels;  // The lowest first.
    uint32_t next_slot = 0;
  };

  // Touch takes at most so many references at a time.
  static constexpr size_t kBatch = 2048;

  explicit RecencyStack(size_t pages);

  // Moves each page to the top in turn. Its distance is its depth before that,
  // or kFirstUse.
  void Touch(std::span<const Reference> references,
             std::span<uint32_t> distances);

  // By PageId, with kFirstUse for a page that has not been touched.
  std::vector<uint32_t> Depths() const;

 private:
  void CloseHoles();

  State state_;
};

}  // namespace pagesim

#endif  // PAGESIM_ANALYSIS_PASSES_RECENCY_STACK_H_
