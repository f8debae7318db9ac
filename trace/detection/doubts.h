#ifndef PAGESIM_TRACE_DETECTION_DOUBTS_H_
#define PAGESIM_TRACE_DETECTION_DOUBTS_H_

#include "trace/format.h"
#include "trace/trace.h"

namespace pagesim {

// Notes what in a whole trace suggests that its file meant something else.
void NoteDoubts(const Trace& trace, const Format& format, const Sample& sample,
                const ReadOptions& options);

}  // namespace pagesim

#endif  // PAGESIM_TRACE_DETECTION_DOUBTS_H_
