#ifndef PAGESIM_TRACE_RECORDING_WIRE_ACCESSES_H_
#define PAGESIM_TRACE_RECORDING_WIRE_ACCESSES_H_

#include <cstdint>
#include <span>

#include "absl/status/status.h"
#include "trace/emitter.h"

namespace pagesim {

// Emits the words of one message of kWireAccesses.
absl::Status EmitAccesses(std::span<const uint64_t> words, ProcessId process,
                          Emitter& out);

}  // namespace pagesim

#endif  // PAGESIM_TRACE_RECORDING_WIRE_ACCESSES_H_
