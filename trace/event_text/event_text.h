// References and events as plain text, which a teacher can type.
//
//     parent write 0-2
//     parent fork child
//     child write 1

#ifndef PAGESIM_TRACE_EVENT_TEXT_EVENT_TEXT_H_
#define PAGESIM_TRACE_EVENT_TEXT_EVENT_TEXT_H_

#include <memory>

#include "absl/status/status.h"
#include "host/input.h"
#include "trace/detection/sample.h"
#include "trace/emitter.h"
#include "trace/writer.h"

namespace pagesim::event_text {

Fit FitOfLines(const Sample& sample, const ReadOptions& options);
absl::Status Read(Input& input, Emitter& out);
std::unique_ptr<TraceWriter> MakeWriter(const TraceLabels& labels,
                                        ByteSink& sink);

}  // namespace pagesim::event_text

#endif  // PAGESIM_TRACE_EVENT_TEXT_EVENT_TEXT_H_
