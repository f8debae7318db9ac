#ifndef PAGESIM_TRACE_WORKLOADS_SAVE_GENERATED_H_
#define PAGESIM_TRACE_WORKLOADS_SAVE_GENERATED_H_

#include "absl/status/status.h"
#include "trace/format.h"
#include "trace/workloads/generator.h"

namespace pagesim {

// Writes and commits a generated trace, unless the format cannot hold it.
absl::Status SaveGenerated(Generator generator, const Format& format,
                           ByteSink& sink, Progress* progress = nullptr);

}  // namespace pagesim

#endif  // PAGESIM_TRACE_WORKLOADS_SAVE_GENERATED_H_
