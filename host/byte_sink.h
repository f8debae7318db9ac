#ifndef PAGESIM_HOST_BYTE_SINK_H_
#define PAGESIM_HOST_BYTE_SINK_H_

#include "absl/status/status.h"
#include "absl/strings/string_view.h"

namespace pagesim {

// Where bytes go: a file, or an encoder in front of one.
class ByteSink {
 public:
  virtual ~ByteSink() = default;

  virtual absl::Status Write(absl::string_view bytes) = 0;

  // Completes the output. A file that is not committed never appears.
  virtual absl::Status Commit() = 0;
};

}  // namespace pagesim

#endif  // PAGESIM_HOST_BYTE_SINK_H_
