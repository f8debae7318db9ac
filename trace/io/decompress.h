#ifndef PAGESIM_TRACE_IO_DECOMPRESS_H_
#define PAGESIM_TRACE_IO_DECOMPRESS_H_

#include "absl/status/statusor.h"
#include "host/input.h"

namespace pagesim {

// The content of `input` if its first bytes are those of gzip, xz or zstd, and
// otherwise `input` itself. Concatenated archives are read to the end, and a
// cut-off one is an error.
absl::StatusOr<Input> Decompressed(Input input);

}  // namespace pagesim

#endif  // PAGESIM_TRACE_IO_DECOMPRESS_H_
