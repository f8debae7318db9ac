#ifndef PAGESIM_TRACE_IO_READ_AHEAD_H_
#define PAGESIM_TRACE_IO_READ_AHEAD_H_

#include <memory>

#include "host/input.h"

namespace pagesim {

// Gives the bytes of `input`, which a thread of its own reads ahead. Destroying
// the result waits for that thread's read, so `input` must not come from a
// pipe.
std::unique_ptr<ByteSource> ReadAhead(Input input);

}  // namespace pagesim

#endif  // PAGESIM_TRACE_IO_READ_AHEAD_H_
