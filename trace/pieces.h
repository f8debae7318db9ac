// Reads a file of fixed-size records on several cores at once.
//
// Each thread takes the next piece of the file, parses it, and looks its pages
// up, all within its own cache. Only the pages that have no id yet must wait
// for the pieces before, so ids stay in order of first appearance.

#ifndef PAGESIM_TRACE_PIECES_H_
#define PAGESIM_TRACE_PIECES_H_

#include <cstdint>

#include "absl/status/statusor.h"
#include "trace/format.h"

namespace pagesim {

// Whether ReadInPieces can read `input`, and would be the quicker way.
bool SuitsPieces(const Format& format, const Input& input,
                 const ReadOptions& options);

inline constexpr uint64_t kRecordsInPiece = uint64_t{1} << 17;

// Gives the trace, or the error, that reading `file` from end to end would.
absl::StatusOr<Trace> ReadInPieces(const Format& format, int file,
                                   const ReadOptions& options,
                                   uint64_t records_in_piece = kRecordsInPiece);

}  // namespace pagesim

#endif  // PAGESIM_TRACE_PIECES_H_
