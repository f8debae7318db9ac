#ifndef PAGESIM_TRACE_INTERLEAVE_H_
#define PAGESIM_TRACE_INTERLEAVE_H_

#include <cstdint>
#include <span>
#include <string>

#include "absl/status/statusor.h"
#include "base/progress.h"
#include "trace/trace.h"

namespace pagesim {

struct NamedTrace {
  std::string name;
  const Trace* trace;
};

// The trace of programs that take turns, `quantum` references at a time, until
// all have ended or made `limit` together. Each has address spaces of its own,
// so one trace may be given twice.
absl::StatusOr<Trace> Interleave(std::span<const NamedTrace> programs,
                                 uint64_t quantum, uint64_t limit,
                                 Progress* progress = nullptr);

}  // namespace pagesim

#endif  // PAGESIM_TRACE_INTERLEAVE_H_
