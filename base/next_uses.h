#ifndef PAGESIM_BASE_NEXT_USES_H_
#define PAGESIM_BASE_NEXT_USES_H_

#include <cstdint>
#include <span>
#include <vector>

#include "base/containers/id_array.h"
#include "base/containers/large_vector.h"
#include "base/ids.h"

namespace pagesim {

// For each reference of a trace, when its page is next referenced. It takes
// four bytes a reference, so a grid builds it once and only if a run needs it.
class NextUses {
 public:
  static constexpr Position kNever = UINT32_MAX;
  static constexpr size_t kMostReferences = kNever;

  NextUses(std::span<const Reference> references, size_t pages,
           size_t threads = 1);

  Position After(Position request) const { return next_[request].position; }
  Position First(PageId page) const { return first_[page]; }

 private:
  struct Part;
  struct Next {
    // Left unset, so that the thread that fills it first touches its memory.
    Next() {}
    uint32_t position;
  };

  LargeVector<Next> next_;
  IdArray<PageId, uint32_t> first_;
};

// For a trace whose ids are in order of first use. It adds the place of each
// new page among `references`, which start at `from`.
void AddFirstUses(std::span<const Reference> references, Position from,
                  std::vector<Position>& firsts);

// By PageId, the place of the last reference to each page.
std::vector<Position> LastUses(std::span<const Reference> references,
                               size_t pages);

}  // namespace pagesim

#endif  // PAGESIM_BASE_NEXT_USES_H_
