// The memory that another policy would have on the same references. It is as
// large as the real one, and has no lookahead, watermarks or MMU. Its faults
// cost nothing.

#ifndef PAGESIM_REPLACEMENT_SHADOW_MEMORY_H_
#define PAGESIM_REPLACEMENT_SHADOW_MEMORY_H_

#include "absl/functional/function_ref.h"
#include "base/ids.h"

namespace pagesim {

class ShadowMemory {
 public:
  // Is given a page, and whether it has come or gone.
  using OnChange = absl::FunctionRef<void(PageId page, bool is_held)>;

  virtual ~ShadowMemory() = default;

  // Must be called for each reference in turn.
  virtual void Serve(Reference reference, OnChange on_change) = 0;
  virtual void Free(PageId page) = 0;
  virtual bool Holds(PageId page) const = 0;
};

}  // namespace pagesim

#endif  // PAGESIM_REPLACEMENT_SHADOW_MEMORY_H_
