#ifndef PAGESIM_TRACE_IO_WRITE_BEHIND_H_
#define PAGESIM_TRACE_IO_WRITE_BEHIND_H_

#include <memory>

#include "host/byte_sink.h"

namespace pagesim {

// A sink that hands its bytes to `sink` on another thread, so that compressing
// them overlaps making them. `sink` must outlive it. An error may come from a
// later call than the one that caused it.
std::unique_ptr<ByteSink> WriteBehind(ByteSink& sink);

}  // namespace pagesim

#endif  // PAGESIM_TRACE_IO_WRITE_BEHIND_H_
