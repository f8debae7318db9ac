#ifndef PAGESIM_TRACE_SPILL_BUFFER_H_
#define PAGESIM_TRACE_SPILL_BUFFER_H_

#include <cstddef>
#include <string>

#include "absl/status/statusor.h"
#include "absl/strings/string_view.h"
#include "host/descriptor.h"
#include "host/mapping.h"

namespace pagesim {

// Collects any number of bytes in bounded memory. Past `memory_bytes` they go
// to a file with no name, in $TMPDIR or else /var/tmp, which the system
// reclaims however we exit.
class SpillBuffer {
 public:
  static constexpr size_t kUsualMemoryBytes = size_t{256} << 20;

  explicit SpillBuffer(size_t memory_bytes = kUsualMemoryBytes)
      : memory_bytes_(memory_bytes) {}

  absl::Status Append(absl::string_view bytes);

  // All the bytes, in one piece. There must be some.
  absl::StatusOr<Mapping> Finish() &&;

 private:
  static constexpr size_t kStep = size_t{256} << 10;

  bool Grow();
  absl::Status Spill();
  void PrepareUpTo(size_t end);

  size_t memory_bytes_;
  Mapping memory_;
  size_t used_ = 0;
  Descriptor file_;
  size_t prepared_ = kStep;
};

}  // namespace pagesim

#endif  // PAGESIM_TRACE_SPILL_BUFFER_H_
