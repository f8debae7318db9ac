#ifndef PAGESIM_TRACE_TRACE_BUILDER_H_
#define PAGESIM_TRACE_TRACE_BUILDER_H_

#include <span>
#include <utility>
#include <vector>

#include "absl/status/statusor.h"
#include "trace/access.h"
#include "trace/page_resolver.h"
#include "trace/spill_buffer.h"
#include "trace/trace.h"

namespace pagesim {

// Turns a stream of accesses into a Trace.
class TraceBuilder final : public AccessSink {
 public:
  explicit TraceBuilder(SpillBuffer store = SpillBuffer())
      : store_(std::move(store)) {}

  absl::Status Consume(std::span<const Access> accesses) override;
  absl::Status Apply(const Event& event) override {
    return resolver_.Apply(event);
  }
  int64_t TakeSurplus() override { return resolver_.TakeSurplus(); }

  // Consume's two steps, for a caller that takes them apart.
  PageNumbering& numbering() { return resolver_.numbering(); }
  absl::Status Append(std::span<const Reference> references);

  // A trace with no references is an error.
  absl::StatusOr<Trace> Finish(TraceLabels labels) &&;

 private:
  PageResolver resolver_;
  std::vector<Reference> batch_;
  SpillBuffer store_;
};

}  // namespace pagesim

#endif  // PAGESIM_TRACE_TRACE_BUILDER_H_
