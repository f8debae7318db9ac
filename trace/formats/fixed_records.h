// The loop that binary formats of fixed-size records share.

#ifndef PAGESIM_TRACE_FORMATS_FIXED_RECORDS_H_
#define PAGESIM_TRACE_FORMATS_FIXED_RECORDS_H_

#include <cstddef>

#include "base/io/input.h"
#include "base/status.h"
#include "trace/emitter.h"

namespace pagesim {

// Calls `parse(bytes)` for each record until `out` is done. An error from it,
// or a last record that is cut off, is reported by offset.
template <size_t kRecordBytes, typename Parse>
absl::Status ReadRecords(Input& input, const Emitter& out, Parse parse) {
  while (true) {
    PAGESIM_RETURN_IF_ERROR(input.Want(kRecordBytes));
    const absl::string_view bytes = input.buffered();
    if (bytes.empty()) return absl::OkStatus();
    if (bytes.size() < kRecordBytes) {
      return Error("byte ", input.offset(),
                   ": the last record is cut off after ", bytes.size(),
                   " of its ", kRecordBytes, " bytes");
    }
    size_t at = 0;
    for (; at + kRecordBytes <= bytes.size(); at += kRecordBytes) {
      if (const absl::Status status = parse(bytes.data() + at); !status.ok())
          [[unlikely]] {
        return At(absl::StrCat("byte ", input.offset() + at), status);
      }
      if (out.done()) [[unlikely]]
        return absl::OkStatus();
    }
    input.Consume(at);
  }
}

}  // namespace pagesim

#endif  // PAGESIM_TRACE_FORMATS_FIXED_RECORDS_H_
