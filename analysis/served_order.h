#ifndef PAGESIM_ANALYSIS_SERVED_ORDER_H_
#define PAGESIM_ANALYSIS_SERVED_ORDER_H_

#include <utility>
#include <vector>

#include "absl/status/statusor.h"
#include "base/status.h"
#include "trace/trace.h"
#include "trace/trace_builder.h"

namespace pagesim {

// Makes a trace of another's references, in the order that a run serves them.
class ServedOrder {
 public:
  explicit ServedOrder(const Trace& trace) : trace_(trace) {}

  void Add(Position at) {
    constexpr size_t kBatch = 4096;
    batch_.push_back(trace_.AccessAt(at));
    if (batch_.size() == kBatch) Flush();
  }

  absl::StatusOr<Trace> Finish() && {
    Flush();
    PAGESIM_RETURN_IF_ERROR(status_);
    return std::move(builder_).Finish(trace_.labels());
  }

 private:
  void Flush() {
    if (status_.ok() && !batch_.empty()) status_ = builder_.Consume(batch_);
    batch_.clear();
  }

  const Trace& trace_;
  TraceBuilder builder_;
  std::vector<Access> batch_;
  absl::Status status_;
};

}  // namespace pagesim

#endif  // PAGESIM_ANALYSIS_SERVED_ORDER_H_
